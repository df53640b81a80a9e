import type { Host } from './host.js';
import { findNodeLikeHost } from './node-like.js';
import { WEB_HOST } from './web.js';

export { Reach, type UnitAccess } from './host.js';
export { decodeUtf8, encodeUtf8, writeUtf8 } from './utf8.js';

export const host: Host = findNodeLikeHost() ?? WEB_HOST;
