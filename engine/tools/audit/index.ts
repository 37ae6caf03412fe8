export { audit } from './audit.js';
export type { Audit, AuditOptions, Finding } from './types.js';
