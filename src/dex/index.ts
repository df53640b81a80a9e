export { FormatError } from '../format/format-error.js';
export { type DexStrings, readDexStrings } from './dex-strings.js';
