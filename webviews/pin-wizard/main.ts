import { PinWizard } from './pin-wizard';

document.body.append(new PinWizard());
