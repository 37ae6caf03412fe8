/**
 * Tells Node's `console.log` what to show for the instances of a class. It would otherwise show
 * their internal fields, whose names the build has shortened.
 */
export function showInConsole<Instance>(
  type: { prototype: Instance },
  name: string,
  fieldsOf: (instance: Instance) => object,
): void {
  // Node prints the name of an object's class before its fields.
  const Shown = { [name]: class {} }[name]!;
  Object.defineProperty(type.prototype, Symbol.for('nodejs.util.inspect.custom'), {
    value(this: Instance) {
      return Object.assign(new Shown(), fieldsOf(this));
    },
  });
}
