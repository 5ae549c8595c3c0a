import { requireFirmwareSet } from '../support/firmware-set';
import { assertReportsFaults } from '../support/protection-faults';

describe('Memory protection faults', () => {
  requireFirmwareSet();
  it('are named by ESP-IDF 4.4', () => assertReportsFaults('idf44-littlefs', 'Read string from file'));
  it('are named by ESP-IDF 6', () => assertReportsFaults('idf60-relay', 'Calling app_main'));
});
