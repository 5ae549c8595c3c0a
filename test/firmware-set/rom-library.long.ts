import { describeAgreement } from '../rom/library/agreement';

describeAgreement(2000);
