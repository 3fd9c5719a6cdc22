import fc from 'fast-check';
import { RE2JS } from 're2js';
import { describe, expect, it } from 'vitest';
import { Refusal } from '../refusal';
import { DEFAULT_SETTINGS } from '../settings/settings';
import { withProfile } from './profile';

const conf = (body: string) =>
  `<?xml version="1.0"?>\n<Configuration>\n<Database><Synchronization>\n${body}\n</Synchronization></Database>\n</Configuration>\n`;
const readText = (text: string) => withProfile(DEFAULT_SETTINGS, { name: 'unit.conf', text });
const read = (body: string) => readText(conf(body));
const masks = (mask: string, name: string) =>
  RE2JS.compile(read(`<SyncFileMask><![CDATA[${mask}]]></SyncFileMask>`).profile!.mask!).test(name);

describe('a profile', () => {
  it('is qnx-default, but for the mask, where the conf is silent', () => {
    const shipped = withProfile(DEFAULT_SETTINGS, 'qnx-default');
    expect(shipped).toMatchObject({
      maxThreads: 8,
      limits: { ...DEFAULT_SETTINGS.limits, maxDepth: 8 },
      extensions: { video: ['m4v', 'mp4', 'mpeg4', 'mov'], photo: [] },
      profile: { mask: '^\\.', minFileSize: 0, playlistLines: 5000, ignoreCase: false, notApplied: [] },
    });
    expect(shipped.extensions.audio).not.toContain('flac');
    expect(readText('<Configuration/>')).toEqual({
      ...shipped,
      profile: { ...shipped.profile, name: 'unit.conf', mask: null },
    });
  });

  it('takes 0 for no limit', () => {
    const { limits, profile } = read(`<MaxFolderItems>0</MaxFolderItems><PLSS><MaxLines>0</MaxLines></PLSS>
      <NonMediaItems><MaxItems>0</MaxItems></NonMediaItems>`);
    expect(limits).toEqual({ ...DEFAULT_SETTINGS.limits, maxDepth: 8 });
    expect(profile).toMatchObject({ playlistLines: null, elements: { maxDepth: 'MaxRecursionDepth' } });
  });

  it.each([
    [['/fs/cd*', '/fs/usb*'], 2],
    [['*', '/fs/usb*', '/fs/*'], 2],
    [['/fs/usb*', '/fs/usb0/'], 2],
    [['/fs/usb[!0]', '/fs/usb[0-3]', '/fs/usb?'], 2],
    [['/fs/usb', '/fs/usb1', '/fs/us.0'], DEFAULT_SETTINGS.limits.maxFiles],
  ])('takes the cap of the rule that best fits /fs/usb0, of %j', (wildcards, cap) => {
    const rules = wildcards.map((it, at) => `<MaxMediaStoreItems mediastore="${it}">${at + 1}</MaxMediaStoreItems>`);
    const { limits } = read(`<MaxMediaStoreItemsConfiguration>${rules.join('')}</MaxMediaStoreItemsConfiguration>`);
    expect(limits.maxFiles).toBe(cap);
  });

  it('lists once each element that it does not act on, a known one in the wrong place too', () => {
    const text = conf('<Foo a="1"><Bar/></Foo><Foo/><PLSS><Cache/><MaxLines>3</MaxLines></PLSS>').replace(
      '<Database>',
      '<MaxThreads>1</MaxThreads><Database><Timeout>5</Timeout>',
    );
    expect(readText(text).profile!.notApplied).toEqual(['MaxThreads', 'Database/Timeout', 'Foo', 'PLSS/Cache']);
  });

  const plain = conf('<MaxRecursionDepth>3</MaxRecursionDepth>\n<SyncFileMask>^a&amp;b</SyncFileMask>');
  it.each([
    ['a byte-order mark', `\ufeff${plain}`],
    ['CRLF', plain.replaceAll('\n', '\r\n')],
    [
      'comments',
      plain.replace('>3<', '><!-- was 8 -->3<').replace('<Sync', '<!-- <MinFileSize>9</MinFileSize> --><Sync'),
    ],
    ['blank lines first and an end mark last', `\n\n${plain}\x1a`],
    ['values on lines of their own', plain.replace(/>([3^][^<]*)</g, '>\n  $1\n<')],
  ])('reads the same with %s', (_, text) => {
    expect(readText(text)).toEqual(readText(plain));
    expect(readText(text)).toMatchObject({ limits: { maxDepth: 3 }, profile: { mask: '^a&b', minFileSize: 0 } });
  });

  it.each([
    [conf('<PLSS>\n<MaxLines>3</MaxLines>'), /line 6: it is not well-formed XML .*<PLSS> of line 4 is still open/],
    [conf('<SyncFileMask>a & b</SyncFileMask>\n<!-- ; -->'), /line 4: it is not well-formed XML/],
    [conf('').slice(0, -20), /line 5: it is not well-formed XML/],
    ['{ "limits": {} }', /line 1: it is not well-formed XML/],
    [' \n', /the file is empty/],
    ['<smil/>', /line 1: <smil> is the root/],
    [conf('\n<MaxFolderItems\n>-1</MaxFolderItems>'), /line 5: <MaxFolderItems> must hold a whole number.*"-1"/],
    [conf('<MinFileSize>1</MinFileSize>\n<MinFileSize>2</MinFileSize>'), /line 5: .* differs from the one in line 4/],
    [conf('<PLSS><Matching ignore_case="maybe"/></PLSS>'), /line 4: .*"maybe"/],
    [conf('<extensions><library><extension value="mp3"/></library></extensions>'), /line 4: .*ftype/],
    [conf('<SyncFileMask>(a</SyncFileMask>'), /line 4: <SyncFileMask> .*missing closing \)/],
    [conf('<SyncFileMask>(a)\\1</SyncFileMask>'), /back-reference/],
    [conf(`<SyncFileMask>${'.{999}'.repeat(9)}</SyncFileMask>`), /too large/],
    [`<!DOCTYPE c [<!ENTITY a "b">]>\n<Configuration>&a;</Configuration>`, /line 2: .*undefined entity/],
    ['<Configuration>'.repeat(5000), /nested more than/],
  ])('refuses conf %# with its line', (text, message) => {
    expect(() => readText(text)).toThrow(message);
  });

  it('reads or refuses a damaged conf, and never crashes', () => {
    const place = fc.nat(plain.length);
    fc.assert(
      fc.property(place, fc.nat(9), fc.string({ maxLength: 4 }), (at, cut, put) => {
        try {
          expect(readText(plain.slice(0, at) + put + plain.slice(at + cut)).profile!.name).toBe('unit.conf');
        } catch (error) {
          expect(error).toBeInstanceOf(Refusal);
        }
      }),
      { seed: 14, numRuns: 500 },
    );
  });
});

describe('a mask', () => {
  it.each([
    ['(^\\.)|(^RECYCLE)', 'RECYCLER', 'My RECYCLER'],
    ['^[[:digit:]]{2}_', '01_a', '1_a'],
    ['[\\d]', 'a\\b', '7'],
    ['^[]x]$', ']', 'y'],
    ['^[^]x]$', 'y', ']'],
    ['^[a[.-.]z]$', '-', 'm'],
    ['^[[]', '[live]', 'live'],
    ['^a.b$', 'a\nb', 'ab'],
    ['^(ab)+?$', '', 'a'],
    ['^a**b{,2}$', 'aabb', 'abbb'],
    ['\\<tmp\\>', 'a tmp b', 'atmp'],
    ['^\\é\\_', 'é_', 'e_'],
  ])('%s has its POSIX meaning', (mask, matching, other) => {
    expect([masks(mask, matching), masks(mask, other)]).toEqual([true, false]);
  });

  it('that would take a backtracking matcher for ever is answered', () => {
    expect(masks('^(a+)+$', `${'a'.repeat(250)}.mp3`)).toBe(false);
    expect(masks('(a|aa)*(.*)*b', 'a'.repeat(255))).toBe(false);
  });
});
