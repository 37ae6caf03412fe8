// `Symbol.dispose` cannot be deleted, so `Symbol` gives way to a copy that lacks it.
const members = Object.getOwnPropertyDescriptors(Symbol);
delete members.dispose;
globalThis.Symbol = Object.defineProperties(Symbol.bind(), members);
