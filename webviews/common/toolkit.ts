// The toolkit is no longer developed, so only this module knows it. Pages use its tags: <vscode-button> and so on.
import * as toolkit from '@vscode/webview-ui-toolkit';

toolkit
  .provideVSCodeDesignSystem()
  .register(
    toolkit.vsCodeBadge(),
    toolkit.vsCodeButton(),
    toolkit.vsCodeCheckbox(),
    toolkit.vsCodeDivider(),
    toolkit.vsCodeDropdown(),
    toolkit.vsCodeLink(),
    toolkit.vsCodeOption(),
    toolkit.vsCodePanels(),
    toolkit.vsCodePanelTab(),
    toolkit.vsCodePanelView(),
    toolkit.vsCodeRadio(),
    toolkit.vsCodeRadioGroup(),
    toolkit.vsCodeTag(),
    toolkit.vsCodeTextField(),
  );

/** Of the text field, dropdown or radio group that sent this event. */
export const valueOf = (event: Event): string => (event.currentTarget as toolkit.TextField).value;

/** Of the checkbox that sent this event. */
export const isChecked = (event: Event): boolean => (event.currentTarget as toolkit.Checkbox).checked;
