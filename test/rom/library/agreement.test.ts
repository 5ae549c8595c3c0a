import { describeAgreement } from './agreement';

describeAgreement(8);
