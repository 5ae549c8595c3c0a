import { describeAgreement } from '../rom/library/agreement';

describeAgreement(400);
