import type { Format } from '../../document';
import { isArchive } from '../gunzip';
import type { ParseOptions } from '../parse-options';
import type { Reading, Tree } from '../reading';
import { Zip, refusal } from './zip';

const RESAVE = 'Save it as .xlsx or CSV.';

/** The address of a file inside an archive. A query string belongs to the archive. */
export function memberUrl(archive: string, name: string): string {
  const [, path, search] = /^([^?#]*)([^#]*)/.exec(archive) ?? [];
  const written = name.split('/').map((part) => encodeURIComponent(part).replace(/!$/, '%21'));
  return `${path}!/${written.join('/')}${search}`;
}

/** Old Office files and encrypted ones share a container, whose directory names its streams in UTF-16. */
function refuseContainer(bytes: Uint8Array): never {
  const names = new TextDecoder('utf-16le').decode(bytes);
  if (names.includes('EncryptedPackage'))
    throw refusal('The file is an encrypted Office file. Save it without a password.');
  throw refusal(
    /Workbook|Book\0/.test(names)
      ? `The file is a binary .xls workbook, which is not supported. ${RESAVE}`
      : 'The file is binary: an old Office file, such as .xls or .doc. Export it as .xlsx, or as text such as CSV.',
  );
}

/** A zip file as the list of its files, and an xlsx file as its sheets. */
export async function readArchive(
  body: string | Uint8Array,
  { format, url = '' }: ParseOptions,
  reading: Reading,
): Promise<Tree & { format: Format }> {
  if (typeof body === 'string' || !isArchive(body)) {
    const start =
      typeof body === 'string' ? body.slice(0, 80) : new TextDecoder().decode(body.subarray(0, 80));
    throw refusal(
      `Expected ${format === 'zip' ? 'a zip' : 'an xlsx'} file, but it starts with ${JSON.stringify(start)}. Check the URL and access. It has to come as bytes, and not as text.`,
    );
  }
  if (body[0] === 0xd0) refuseContainer(body);
  const zip = new Zip(body, reading.limits.bytes);
  const { members } = zip;
  const type = members.get('mimetype');
  if (
    format !== 'zip' &&
    type &&
    type.size < 100 &&
    new TextDecoder().decode(await zip.unpack(type)).includes('opendocument.spreadsheet')
  )
    throw refusal(`The file is an .ods spreadsheet, which is not supported. ${RESAVE}`);
  if (format !== 'zip' && members.has('xl/workbook.bin'))
    throw refusal(`The file is a binary .xlsb workbook, which is not supported. ${RESAVE}`);
  const main = members.has('[Content_Types].xml')
    ? [...members.keys()].find((name) => /^(?:xl\/)?workbook[^/]*\.xml$/i.test(name))
    : members.get('xl/workbook.xml')?.name;
  const found = format !== 'zip' && main ? 'xlsx' : 'zip';
  if (format && format !== found)
    throw refusal(
      `Expected ${format}, but the file is a binary ${found} archive. ${found === 'zip' ? 'Name a file inside it, as in archive.zip!/file.csv, or' : 'To read its sheets,'} leave "format" out.`,
    );
  if (main && found === 'xlsx')
    return { ...(await (await import('./xlsx')).readXlsx(zip, main, reading)), format: found };
  const data = Array.from(members.values(), ({ name, size }) => ({
    name,
    size,
    url: memberUrl(url, name),
  }));
  return { data, format: found };
}
