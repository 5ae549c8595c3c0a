import { Attribute, Tag } from './constants';
import type { Entry } from './entry';
import { expressionAt } from './lists';
import { oncePer } from './memo';
import type { Scope } from './module';
import { registerNamedBy } from './operations';

const callSitesOf = oncePer((outermost: Entry): ReadonlyMap<number | undefined, Entry> => {
  const sites = new Map<number | undefined, Entry>();
  const visit = (entry: Entry): void => {
    if (entry.tag === Tag.call_site) sites.set(entry.address(Attribute.call_return_pc), entry);
    else if (entry.tag === Tag.GNU_call_site) sites.set(entry.address(Attribute.low_pc), entry);
    else entry.children.forEach(visit);
  };
  visit(outermost);
  return sites;
});

/**
 * The expression with which a caller can still work out what it passed to `callee`, in one of its own registers or for
 * a parameter. Undefined if it did not say, or called something else that then jumped here.
 */
export function passedValue(
  caller: Scope,
  returnAddress: number,
  callee: Entry,
  passed: number | Entry,
): Uint8Array | undefined {
  const site = callSitesOf(caller.outermost).get(returnAddress);
  const target = site?.reference(Attribute.call_origin) ?? site?.reference(Attribute.abstract_origin);
  if (!site || (target && target.name !== callee.name)) return undefined;
  const parameter = site.children.find((each) => {
    if (typeof passed !== 'number')
      return (each.reference(Attribute.call_parameter) ?? each.reference(Attribute.abstract_origin)) === passed;
    const location = expressionAt(each, Attribute.location, undefined);
    return location && registerNamedBy(location) === passed;
  });
  const attribute = parameter?.has(Attribute.call_value) ? Attribute.call_value : Attribute.GNU_call_site_value;
  return parameter && expressionAt(parameter, attribute, undefined);
}
