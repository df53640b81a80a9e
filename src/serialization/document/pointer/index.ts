// Editing by JSON Pointer. This module is all that the command line knows of documents.

export { POLICIES, type Policy, type Warner } from '../report/policy.js';
export { checkChange, type ClassChange, isWithin } from '../write/change-class.js';
export { type PointerFault, PointerRefusal } from './faults.js';
export { PointerEditor, type Verb } from './pointer-editor.js';
export { parseJson, statedEnum, textValue } from './values.js';
