/**
 * The types with which `listen`, `wait` and `waitFor` find the arguments of another library's
 * event. No emitter exposes its map of events, so each kind needs its own way.
 */

// The two optional libraries need `import()` types, and an unused `infer` skips a parameter.
/* oxlint-disable typescript/consistent-type-imports, no-unused-vars */

/** A function with any parameters and any result. */
type AnyFunction = (...args: never) => unknown;

/** Another library's emitter: Phaser's, Pixi's, Node's, three.js's or the DOM's. */
export type ListenSource =
  | { on: AnyFunction; off: AnyFunction }
  | { addEventListener: AnyFunction; removeEventListener: AnyFunction };

/** A source with no event names: a signal, an observable or a store. */
export type SignalSource = (
  { connect: AnyFunction } | { add: AnyFunction; remove: AnyFunction } | { subscribe: AnyFunction }
) &
  ({ on?: undefined } | { off?: undefined }) & { addEventListener?: undefined };

/**
 * A parameter of this type gives `Source` the members of its argument. If `Source` were inferred
 * directly, it would be `this` inside a subclass, and TypeScript evaluates no conditional type on
 * `this`.
 */
type MembersOf<Source> = { [Key in keyof Source]: Source[Key] };

/** @ts-ignore: A program need not have mitt. */
type Mitt<Events> = import('mitt').Emitter<Events>;
/** @ts-ignore: A program need not have Node's types. */
type NodeEmitter<Events> = import('node:events').EventEmitter<Events>;

/** The emitters whose map of events can only be read from their type argument. */
type EmitterOf<Events> =
  | ([unknown] extends [Mitt<never>] ? never : Mitt<Events>)
  | ([unknown] extends [NodeEmitter<never>] ? never : NodeEmitter<Events>);

/** Any emitter. `Source` is inferred as its members, and `Events` as the map of mitt or of Node. */
export type TypedSource<Source, Events> = ListenSource &
  (object | MembersOf<Source> | EmitterOf<Events>);

/** Any signal. `Source` is inferred as its members. */
export type TypedSignal<Source> = SignalSource & (object | MembersOf<Source>);

/** Any event name. `Name` is inferred if it is a literal, and is `never` for a type parameter. */
export type EventName<Name extends string> = `${Name}` | (string & {}) | symbol;

/** A source that declares the type of an event in a property, as the DOM does with `onclick`. */
export type WithEventProperty<Name extends string> = Partial<Record<`on${Name}`, unknown>>;

/** The event that the function in a property such as `onclick` receives. */
export type EventOfProperty<Property> = Property extends (event: infer E) => unknown ? E : never;

/** Whether a method can be called with these arguments. */
type Accepts<Method, Args extends unknown[]> = Method extends (...args: Args) => unknown
  ? true
  : false;

/**
 * Keeps the `Candidates` that an event both passes to its listeners and takes from its sender. A
 * candidate is too short if a listener may have one more parameter.
 */
type MatchingArguments<On, Emit, Name, Candidates> = Candidates extends unknown[]
  ? unknown extends Candidates[number]
    ? never
    : [
          Accepts<On, [Name, (...args: Candidates) => void]>,
          Accepts<On, [Name, (...args: [...Candidates, unknown]) => void]>,
          Accepts<Emit, [Name, ...Candidates]>,
        ] extends [true, false, true]
      ? Candidates
      : never
  : never;

/**
 * For eventemitter3, and so for Pixi. TypeScript infers the arguments of all events together from a
 * generic method, but it can test them against one name.
 */
type EmittedArguments<On, Emit, Name, MoreCandidates> = [
  Accepts<On, [Name, (first: unknown) => void]>,
  Accepts<Emit, [Name, unknown]>,
] extends [true, true]
  ? never
  : Emit extends (name: infer _Names, ...args: infer Candidates) => unknown
    ? MatchingArguments<On, Emit, Name, Candidates | MoreCandidates>
    : never;

/** For three.js, in the same way. Its one argument is an object with the name in `type`. */
type DispatchedArguments<Add, Dispatch, Name, Candidate> = Candidate extends unknown
  ? [
      Accepts<Add, [Name, (event: Omit<Candidate, 'type' | 'target'>) => void]>,
      Accepts<Dispatch, [Omit<Candidate, 'type'> & { type: Name }]>,
    ] extends [true, true]
    ? [event: Candidate & { readonly type: Name }]
    : never
  : never;

/** For mitt, and for Node. TypeScript cannot infer the map of a subclass of Node's emitter. */
type MappedArguments<Source, Declared> = Source extends { rawListeners: AnyFunction }
  ? unknown extends Declared
    ? never
    : Extract<Declared, unknown[]>
  : [event: Declared];

/** For the DOM, and for the pointer events of Pixi. */
type PropertyArguments<Property> = Property extends (event: infer E) => unknown
  ? [event: E]
  : never;

/** A Pixi container accepts every name, which hides its own events. These are the candidates. */
type ContainerArguments<Source> = Source extends { children: (infer Child)[]; parent: infer Parent }
  ? | [container: NonNullable<Parent>]
    | [child: Child, container: NonNullable<Parent>, index: number]
    | [visible: boolean]
    | PropertyArguments<Source[keyof Source & ('onpointerdown' | 'onwheel')]>
  : never;

/** The declared arguments of an event, or `never` if the source does not declare them. */
type DeclaredArguments<Source, Events, Name extends string> = unknown extends Source
  ? never
  : Name extends unknown
    ? Source extends { all: ReadonlyMap<unknown, unknown> } | { rawListeners: AnyFunction }
      ? Name extends keyof Events
        ? MappedArguments<Source, Events[Name]>
        : never
      : `on${Name}` extends keyof Source
        ? PropertyArguments<Source[`on${Name}`]>
        : Source extends { on: infer On; emit: infer Emit }
          ? EmittedArguments<On, Emit, Name, ContainerArguments<Source>>
          : Source extends { hasEventListener: infer Has; dispatchEvent: infer Dispatch }
            ? Has extends (
                name: infer _Names,
                listener: (event: infer Candidate) => never,
              ) => unknown
              ? DispatchedArguments<Has, Dispatch, Name, Candidate>
              : never
            : never
    : never;

/** The first of some arguments. */
type FirstOf<Args extends unknown[]> = Args extends [] ? undefined : Args[0];

/** If `Name` is a union, the events may have different numbers of arguments. */
type Merged<Args extends unknown[], Name, All = Name> = Name extends unknown
  ? [All] extends [Name]
    ? Args
    : [first: FirstOf<Args>, ...rest: unknown[]]
  : never;

/** The arguments of an event, or `Otherwise` if its source does not declare them. */
export type ArgumentsOfEvent<Source, Events, Name extends string, Otherwise extends unknown[]> = [
  DeclaredArguments<Source, Events, Name>,
] extends [never]
  ? Otherwise
  : Merged<DeclaredArguments<Source, Events, Name>, Name>;

/** This is `never` unless the emitter's own types accept a listener with these arguments. */
export type IfAccepted<Source, Name, Args extends unknown[]> = Source extends
  | { on: (name: Name, listener: (...args: Args) => void) => unknown; listenerCount: AnyFunction }
  | { hasEventListener: (name: Name, listener: (...args: Args) => void) => unknown }
  ? unknown
  : never;

/**
 * An emitter of eventemitter3, mitt or three.js. `Names` is inferred as the names of its events, and
 * stays `never` if its whole map of events is a type parameter.
 */
export type SourceWithNames<Names extends string> = (
  | { eventNames: AnyFunction; listeners: AnyFunction; rawListeners?: undefined }
  | { all: object }
  | { hasEventListener: AnyFunction }
) &
  (
    | object
    | { eventNames(): (`${Names}` | symbol | number)[] }
    | { all: ReadonlyMap<`${Names}` | '*' | symbol | number, unknown> }
    | { hasEventListener(name: `${Names}`, ...rest: never): unknown }
  );

/** The first argument of an event, or `Otherwise` if its source does not declare it. */
export type FirstArgument<Source, Events, Name extends string, Otherwise> = [
  DeclaredArguments<Source, Events, Name>,
] extends [never]
  ? Otherwise
  : FirstOf<DeclaredArguments<Source, Events, Name>>;

/** The arguments that a signal passes to its listeners. */
export type ArgumentsOfSignal<Source> = unknown extends Source
  ? unknown[]
  : Source extends
        | { connect(listener: (...args: infer Args) => never): unknown }
        | { subscribe(listener: (...args: infer Args) => never): unknown }
        | { add(listener: (...args: infer Args) => never): unknown }
    ? Args
    : unknown[];

/** A function that gets a source's arguments, with `this` set to `Owner`. It may be async. */
export type ListenHandler<Args extends unknown[], Owner> =
  ((this: Owner, ...args: Args) => void) | ((this: Owner, ...args: Args) => Promise<unknown>);

/**
 * Like `ListenHandler`, but its parameters may be narrower than `Args`, as those of a method may.
 * A listener of the DOM's `input` may then take an `InputEvent`.
 */
export type NarrowingHandler<Args extends unknown[], Owner> = Methods<Args, Owner>[
  'plain' | 'async'];

/** The two forms of a handler, declared as methods. */
interface Methods<Args extends unknown[], Owner> {
  /**
   * A plain handler.
   *
   * @param args - The source's own arguments.
   */
  plain(this: Owner, ...args: Args): void;
  /**
   * An async handler.
   *
   * @param args - The source's own arguments.
   * @returns A promise. Its rejection is reported as an error of the handler.
   */
  async(this: Owner, ...args: Args): Promise<unknown>;
}
