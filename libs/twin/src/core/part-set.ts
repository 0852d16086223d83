import type { Part, PartClass, TwinContext } from './context';
import type { FaultZone } from './faults';
import { UnknownInput } from './working';

/** `SeaStates` is "sea states". A bundler may add an underscore or a number to a class's name. */
const nameOf = (type: PartClass): string =>
  type.name
    .replace(/^_|\d+$/g, '')
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase();

/** A twin's parts, each in a fault zone of its own. */
export class PartSet {
  /** In the order they were finished, so a part comes after those it uses. */
  private readonly made = new Map<PartClass, { part: Part; zone: FaultZone }>();
  private readonly failures = new Map<PartClass, unknown>();
  private makingDepth = 0;

  constructor(private readonly twin: TwinContext) {}

  get<P extends object>(type: PartClass<P>): P {
    const { part, zone } = this.made.get(type) ?? this.make(type);
    if (this.makingDepth > 0) this.twin.faults.present.uses.add(zone);
    return part as P;
  }

  /** Makes the part now. One that cannot be made leaves an unknown check in place of its own. */
  add(type: PartClass): void {
    const { faults, checks } = this.twin;
    try {
      this.get(type);
    } catch (error) {
      const name = nameOf(type);
      faults.caught(faults.zone(name), error, true);
      const title = `The checks of ${name}`;
      checks.add(
        {
          kind: 'part',
          subject: name.replaceAll(' ', '-'),
          title,
          limitState: 'ultimate',
          clause: '',
          unit: '',
          provenance: 'measured',
          priority: 'diagnostic',
        },
        () => {
          throw new UnknownInput(`the assessment of ${name} could not be started`);
        },
      );
    }
  }

  /** A part that throws does not keep the others from their turn. */
  forEach(work: (part: Part) => void): void {
    for (const { part, zone } of this.made.values()) {
      try {
        work(part);
      } catch (error) {
        this.twin.faults.caught(zone, error);
      }
    }
  }

  private make(type: PartClass): { part: Part; zone: FaultZone } {
    // It may have defined some of its checks already, so it is not tried again.
    if (this.failures.has(type)) throw this.failures.get(type);
    const { faults } = this.twin;
    const zone = faults.zone(nameOf(type));
    this.makingDepth++;
    try {
      const entry = { part: faults.within(zone, () => new type(this.twin)), zone };
      this.made.set(type, entry);
      return entry;
    } catch (error) {
      this.failures.set(type, error);
      throw error;
    } finally {
      this.makingDepth--;
    }
  }
}
