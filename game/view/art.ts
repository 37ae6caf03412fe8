/**
 * The pixel art, written as text. Each letter is one pixel with a colour from `PALETTE`, and a dot
 * is transparent. `T` and `t` are the team's colours. Whitespace separates the rows. Characters
 * face right, and `paintArt` adds a dark outline.
 */
import type { CharacterKind, ReadonlyProjectile, Team } from '../simulation/events.js';

export const PALETTE: Record<string, string> = {
  w: '#ffffff',
  c: '#e9e2d0',
  s: '#d5dde6',
  S: '#8793a3',
  k: '#2a2733',
  f: '#f2c59b',
  b: '#b07c45',
  B: '#6d4726',
  g: '#ffd84d',
  G: '#d9961f',
  o: '#ff7a29',
  e: '#7df08a',
  i: '#7fd4f5',
};

export const TEAM_COLORS: Record<Team, { T: string; t: string }> = {
  blue: { T: '#4aa3ff', t: '#2360c4' },
  red: { T: '#ff5148', t: '#b01f2c' },
  wild: { T: '#ffffff', t: '#cccccc' },
};

export const CHARACTER_ART: Record<CharacterKind, string> = {
  paladin: `
    ...TT.....w
    ..ssss....w
    ..sskk....w
    ..ssss....w
    TTTTSSs..ggg
    TwTTTTTsss
    TTTTTTT
    tTTtttt
    .ttS.SS
    ..SS.SS`,
  archer: `
    ..T....b
    .TTT....b
    .TTff...b
    .tTff....b
    ..TTTTTffb
    .BTTT....b
    .BttT...b
    ..ttt...b
    ..B.B..b
    ..B.B`,
  healer: `
    ...T....e
    ..TTT..ewe
    .TTTTT..e
    ..fff...b
    ..cfc...b
    .ccTcccfb
    .cTTTc..b
    .ccTcc..b
    cccccc..b
    TTTTTTT.b`,
  trebuchet: `
    SS
    SSbb
    ...bb
    ....bb
    .....bb
    ......bbb
    .......BBbb
    ......B.BBbbb
    ......B..BTTTT
    .....B...BTTTT
    .....B....tttt
    ....B.....B
    ..TTTTTTTTTTTT
    ..bbbbbbbbbbbb
    ..kBk......kBk
    ...k........k`,
  sheep: `
    .wwwww.kk
    wwwwwwwkkk
    wwwwwwwkk
    cwwwwwc
    .ccccc
    .k...k`,
  warlord: `
    ..c......c...sss
    ..cc....cc..ssBss
    ...ckkkkc...ssBss
    ....kkkkk...s.B.s
    ....kokok.....B
    ....kkkkk.....B
    .SSSTTTTTSSS..B
    tSSTTTTTTTSSkkk
    ttkTTTgTTTk...B
    ttkTTTTTTT....B
    tt.kkgggkk....B
    ttttTTTTTT
    tttkkk.kkk
    .t.kkk.kkk
    ...SSSS.SSS`,
  hero: `
    ...g.g.g....w
    ...ggggg....w
    ...Bffff....w
    ...Bfkfk....w
    ....ffff....w
    .TTgggggg..GGG
    TTTgwwwggggff
    TTTGgwggG
    TTTGggggG
    TtTtBBgBB
    tttGGG.GG
    t..GG..GG
    ...BBB.BBB`,
};

export const PROJECTILE_ART: Record<ReadonlyProjectile['kind'], string> = {
  arrow: 'cbbbbw',
  boulder: `
    .sSS
    sSSSS
    SSSSk
    .SSk`,
  fireball: `
    ....oooo
    .ooooggoo
    ooogggwwgo
    ..oogwwwgo
    ooogggwggo
    ...ooggoo
    .....ooo`,
};

/** Digits and small icons. They are white, so that they can be tinted with any colour. */
export const GLYPH_ART = {
  0: 'www\nw.w\nw.w\nw.w\nwww',
  1: '.w\nww\n.w\n.w\nwww',
  2: 'www\n..w\nwww\nw\nwww',
  3: 'www\n..w\n.ww\n..w\nwww',
  4: 'w.w\nw.w\nwww\n..w\n..w',
  5: 'www\nw\nwww\n..w\nwww',
  6: 'www\nw\nwww\nw.w\nwww',
  7: 'www\n..w\n.w\n.w\n.w',
  8: 'www\nw.w\nwww\nw.w\nwww',
  9: 'www\nw.w\nwww\n..w\nwww',
  cross: '.w\nwww\n.w',
  shield: 'wwwww\nwwwww\nwwwww\n.www\n..w',
  skull: '.www\nwwwww\nw.w.w\nwwwww\n.w.w',
  flame: '.w\n.ww\nwww\nwww\n.w',
  dodged: `
    ww...w..ww...ww.www.ww
    w.w.w.w.w.w.w...w...w.w
    w.w.w.w.w.w.w.w.ww..w.w
    w.w.w.w.w.w.w.w.w...w.w
    ww...w..ww...ww.www.ww`,
  pointer: 'wwwwwww\n.wwwww\n..www\n...w',
};
