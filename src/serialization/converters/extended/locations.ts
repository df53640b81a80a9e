// InetAddress, URI, URL and File.

import { javaClass } from '../../model/java-class.js';
import type { JavaClass } from '../../model/nodes.js';
import { Sc, STRING_TYPE, Tc } from '../../model/protocol.js';
import { type Converter, isBlockOf, ofFields, onlyFields } from '../converter.js';
import { mustBe, parseText, type Sink, type Writer } from '../writer.js';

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

// Writing

function parseIpv4(value: unknown): number[] {
  const parts = parseText(
    value,
    /^(\d{1,3})\.(\d{1,3})\.(\d{1,3})\.(\d{1,3})$/,
    'InetAddress',
    '192.0.2.1',
  ).map(Number);
  if (parts.every((part) => part <= 0xff)) return parts;
  throw mustBe('an address of four numbers up to 255', value, RangeError);
}

/** The scope, and then the eight groups. */
function parseIpv6(value: unknown): [string, ...number[]] {
  const groups = '((?:[\\da-f]{1,4}(?::[\\da-f]{1,4}){0,7})?)';
  const pattern = new RegExp(`^${groups}(?:::${groups})?(?:%([\\w.-]+))?$`, 'i');
  const [before, after, scope = ''] = parseText(value, pattern, 'Inet6Address', '2001:db8::1');
  const [head, tail] = [before, after].map((text) =>
    text ? text.split(':').map((group) => parseInt(group, 16)) : [],
  );
  const zeros = 8 - head.length - tail.length;
  if (after === undefined ? zeros !== 0 : zeros < 1) {
    throw mustBe('an address of eight groups', value, RangeError);
  }
  return [scope, ...head, ...new Array<number>(zeros).fill(0), ...tail];
}

/** What `new URI(String)` takes: the scheme, the authority and the rest. Only a host, a query or a fragment has brackets. */
function parseUri(value: unknown): string[] {
  const form =
    /^(?:([a-z][a-z\d+.-]*:)(?=[^#])|(?![^/?#]*:))(\/\/(?=.)(?:[^/?#[\]]*|(?:[^/?#[\]]*@)?\[[\da-f:.]+(?:%\w+)?\](?::\d*)?)(?![^/?#])|(?!\/\/))((?:(?<=:)[^/#][^#]*|[^?#[\]]*(?:\?[^#]*)?)(?:#[^#]*)?)$/i;
  const parts = parseText(value, form, 'URI', 'https://example.org/a%20b').map((part) => part ?? '');
  if (!/[\p{Cc}\p{Z}"<>\\^`{|}]|%(?![\da-f]{2})/iu.test(parts.join('').replace(/%\w+\]/, ']'))) return parts;
  throw mustBe('a URI in which spaces and the like are escaped, as encodeURI does', value, RangeError);
}

/** The protocol, the authority, its host and port, the path with the query, and the fragment. */
function parseUrl(value: unknown): (string | undefined)[] {
  const form =
    /^([a-z][a-z\d+.-]*):(?:\/\/((?:[^/?#@]*@)?(\[[^\]/]*\]|[^/?#:@]*)(?::(\d{0,9}))?)(?![^/?#])|(?!\/\/))([^#]*)(?:#(.*))?$/i;
  return parseText(value, form, 'URL', 'https://example.org/');
}

/** `family` in a stream is the value that old systems gave IPv4, whichever the address is. */
const FAMILY = 2;

export function locationWriters(): Writer[] {
  const typeOf = (
    name: string,
    uid: bigint,
    fields: Record<string, string>,
    superclass?: JavaClass,
  ): JavaClass => javaClass(`java.${name}`, uid, Sc.Custom, Object.entries(fields), superclass);
  const writer = (
    type: JavaClass,
    identify: Writer['identify'],
    write: (value: unknown, sink: Sink) => void,
  ): Writer => ({
    name: type.name,
    type,
    identify,
    write(value, sink) {
      write(value, sink);
      sink.out.writeByte(Tc.EndBlockData);
    },
  });
  const S = STRING_TYPE;
  const address = typeOf('net.InetAddress', 3286316764910316507n, { address: 'I', family: 'I', hostName: S });
  const scoped = { scope_id: 'I', scope_id_set: 'Z', scope_ifname_set: 'Z', ifname: S, ipaddress: '[B' };
  const url = { hashCode: 'I', port: 'I', authority: S, file: S, host: S, protocol: S, ref: S };
  const pathOf = (value: unknown): string => parseText(value, /^(.*)$/s, 'File', '/a/b')[0] as string;
  const ipv4 = writer(address, parseIpv4, (value, { out }) => {
    out.write(parseIpv4(value)).writeInt(FAMILY).writeByte(Tc.Null);
  });
  return [
    { ...ipv4, choose: (value) => `java.net.Inet${String(value).includes(':') ? 6 : 4}Address` },
    { ...ipv4, name: 'java.net.Inet4Address' },
    writer(
      typeOf('net.Inet6Address', 6880410070516793377n, scoped, address),
      (value) => parseIpv6(value).slice(1),
      (value, sink) => {
        const [scope, ...groups] = parseIpv6(value);
        const isNumber = /^\d{1,9}$/.test(scope);
        sink.out.writeInt(0).writeInt(FAMILY).writeByte(Tc.Null).writeByte(Tc.EndBlockData);
        sink.out
          .writeInt(isNumber ? Number(scope) : 0)
          .writeBoolean(isNumber)
          .writeBoolean(!isNumber && scope !== '');
        sink.part(isNumber ? null : scope || null);
        sink.part(Int8Array.from(groups.flatMap((group) => [group >> 8, group])));
      },
    ),
    writer(
      typeOf('net.URI', -6052424284110960213n, { string: S }),
      // Case counts in neither the scheme, the host nor an escape.
      (value) =>
        parseUri(value).map((part, i) =>
          part.replace(i < 2 ? /[^@]*$|%../g : /%../g, (text) => text.toLowerCase()),
        ),
      (value, sink) => sink.part(parseUri(value).join('')),
    ),
    writer(
      typeOf('net.URL', -7627629688361524110n, url),
      (value) => parseUrl(value).map(String),
      (value, sink) => {
        const [protocol, authority, host = '', port, file, ref] = parseUrl(value);
        sink.out.writeInt(-1).writeInt(port ? Number(port) : -1);
        for (const part of [authority, file, host, protocol?.toLowerCase(), ref]) sink.part(part);
      },
    ),
    // Java puts its own separator in place of the one that is named here.
    writer(
      typeOf('io.File', 301077366599181567n, { path: S }),
      (value) => [pathOf(value).replace(/\/+(?=\/)|(?<=.)\/$/g, '')],
      (value, sink) => {
        sink.part(pathOf(value));
        sink.block(2).writeChar('/');
      },
    ),
  ];
}
