import { ClockWizard } from './clock-wizard';

document.body.append(new ClockWizard());
