// The toolkit is no longer developed, so only this module knows it. Pages use its tags: <vscode-button> and so on.
import * as toolkit from '@vscode/webview-ui-toolkit';

toolkit
  .provideVSCodeDesignSystem()
  .register(
    toolkit.vsCodeButton(),
    toolkit.vsCodeCheckbox(),
    toolkit.vsCodeDropdown(),
    toolkit.vsCodeOption(),
    toolkit.vsCodeTextField(),
  );

/** Of the text field or dropdown that sent this event. */
export const valueOf = (event: Event): string => (event.currentTarget as toolkit.TextField).value;

/** Of the checkbox that sent this event. */
export const isChecked = (event: Event): boolean => (event.currentTarget as toolkit.Checkbox).checked;
