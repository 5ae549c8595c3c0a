import { describeAgreement } from './agreement';

describeAgreement(4);
