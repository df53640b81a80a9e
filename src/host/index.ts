import type { Host } from './host.js';
import { findNodeLikeHost } from './node-like.js';
import { WEB_HOST } from './web.js';

export { Reach, type UnitAccess } from './host.js';

export const host: Host = findNodeLikeHost() ?? WEB_HOST;
