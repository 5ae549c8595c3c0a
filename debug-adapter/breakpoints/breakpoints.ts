import { RequestError } from '../errors';
import type { Stop } from '../execution/plan';
import type { Unwinder } from '../execution/unwinder';
import { describeInnermost, type DescribedFrame } from '../inspection/stop-view';
import type { SourceLocator } from '../sources/source-locator';
import { bind, type Binding, type Site } from './binding';
import type { Breakpoint, Way } from './requested';
import { Trigger, type Scene } from './trigger';

interface Bound {
  readonly binding: Binding;
  readonly trigger?: Trigger;
}

/** The client's breakpoints, bound to the addresses of one program. */
export class Breakpoints {
  private bound = new Map<Breakpoint, Bound>();
  private byAddress = new Map<number, { breakpoint: Breakpoint; site: Site }[]>();

  constructor(private readonly scene: Scene & { readonly unwinder: Unwinder; readonly sources: SourceLocator }) {}

  get addresses(): Iterable<number> {
    return this.byAddress.keys();
  }

  /** Those that could be bound. */
  get active(): Breakpoint[] {
    return [...this.bound].flatMap(([breakpoint, { trigger }]) => (trigger ? [breakpoint] : []));
  }

  bindingOf(breakpoint: Breakpoint): Binding | undefined {
    return this.bound.get(breakpoint)?.binding;
  }

  /** Replaces the whole set. Those that stay keep their hit counts. */
  set(breakpoints: readonly Breakpoint[]): void {
    this.bound = new Map(breakpoints.map((each) => [each, this.bound.get(each) ?? this.bind(each)]));
    this.byAddress = new Map();
    for (const [breakpoint, { binding }] of this.bound) {
      for (const site of 'sites' in binding ? binding.sites : []) {
        const here = this.byAddress.get(site.address) ?? [];
        const isNew = !here.some((other) => other.breakpoint === breakpoint && other.site.module === site.module);
        if (isNew) this.byAddress.set(site.address, [...here, { breakpoint, site }]);
      }
    }
  }

  /** Call it once for each time that the CPU comes to an address. */
  stopAt(address: number, way: Way): Stop | undefined {
    const fired = this.byAddress.get(address)?.filter(({ breakpoint, site }) => {
      const isLoaded = !site.module || this.scene.program.moduleAt(address) === site.module;
      return isLoaded && this.fires(breakpoint, way, site);
    });
    if (!fired?.length) return undefined;
    const [{ breakpoint, site }] = fired;
    const { kind } = breakpoint;
    return {
      reason: kind === 'function' || kind === 'instruction' ? `${kind} breakpoint` : 'breakpoint',
      breakpointIds: fired.map((each) => each.breakpoint.id),
      line: site.line,
      hiddenInlines: site.hiddenInlines,
    };
  }

  /** For a breakpoint that has just been hit. */
  fires(breakpoint: Breakpoint, way: Way, site?: Site): boolean {
    let frame: DescribedFrame | undefined;
    const describe = (): DescribedFrame => (frame ??= describeInnermost(this.scene, site?.hiddenInlines));
    return this.bound.get(breakpoint)?.trigger?.fires(way, describe) ?? false;
  }

  private bind(breakpoint: Breakpoint): Bound {
    const { scene } = this;
    try {
      const trigger = new Trigger(breakpoint, scene);
      if (breakpoint.kind === 'data' || breakpoint.kind === 'crash') return { binding: { sites: [] }, trigger };
      const binding = bind(breakpoint, scene.program, scene.sources);
      return 'sites' in binding ? { binding, trigger } : { binding };
    } catch (error) {
      if (error instanceof RequestError) return { binding: { problem: error.message } };
      throw error;
    }
  }
}
