// InetAddress, URI, URL and File.

import { type Converter, isBlockOf, ofFields, onlyFields } from '../converter.js';

type Fields = Record<string, unknown>;

const ADDRESS_FIELDS = ['address', 'family', 'hostName'];

const textOr = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);

/** An Inet4Address is written as a plain InetAddress. */
function ipv4({ address }: Fields): string | undefined {
  return typeof address === 'number'
    ? [24, 16, 8, 0].map((shift) => (address >> shift) & 0xff).join('.')
    : undefined;
}

/** `getHostAddress()`: eight groups, none left out, and any scope. */
function ipv6({ ipaddress, ifname, scope_id: scope, scope_id_set: hasScope }: Fields): string | undefined {
  if (!(ipaddress instanceof Int8Array) || ipaddress.length !== 16) return undefined;
  const groups = Array.from({ length: 8 }, (_, i) =>
    (((ipaddress[2 * i] & 0xff) << 8) | (ipaddress[2 * i + 1] & 0xff)).toString(16),
  );
  const zone = textOr(ifname) || (hasScope === true && typeof scope === 'number' ? `${scope}` : '');
  return groups.join(':') + (zone && `%${zone}`);
}

/** `file` is the path with the query. */
function url({ protocol, authority, file, ref }: Fields): string | undefined {
  if (typeof protocol !== 'string' || authority === undefined) return undefined;
  const [host, fragment] = [textOr(authority), textOr(ref)];
  return `${protocol}:${host ? `//${host}` : ''}${textOr(file) ?? ''}${fragment === undefined ? '' : `#${fragment}`}`;
}

export function locationConverters(): Record<string, Converter> {
  return {
    'java.net.InetAddress': ofFields(ADDRESS_FIELDS, ipv4),
    'java.net.Inet6Address': ofFields(
      [...ADDRESS_FIELDS, 'scope_id', 'scope_id_set', 'scope_ifname_set', 'ifname', 'ipaddress'],
      ipv6,
    ),
    'java.net.URI': ofFields(['string'], ({ string }) => textOr(string)),
    'java.net.URL': ofFields(['hashCode', 'port', 'authority', 'file', 'host', 'protocol', 'ref'], url),
    // The block has the writer's separator, which the path has too.
    'java.io.File': {
      accepts: onlyFields('path'),
      convert: ({ fields, annotations }) =>
        annotations.length === 1 && isBlockOf(annotations[0], 2) ? textOr(fields.path) : undefined,
    },
  };
}
