import type { Upgrade } from '../simulation/player/state-events.js';

/** The icons of the upgrades, in the format that `art.ts` describes. Here `T` and `t` are red. */
export const ICON_ART: Record<Upgrade, string> = {
  lifeSteal: '.TT.TT TwTTTTT TTTTTTT TTTTTTt .TTTTt ..TTt ...t',
  thorns: 'e..e..e .e.e.e ..bBb eeBBBee ..bBb .e.e.e e..e..e',
  volatile: '.....g.o ....b.g ..SSS .SwSSS .SSSSS .SSSSk ..Skk',
  shatter: '..i.i .iw.ii iwi..ii iiii.ii iii.iii .ii.ii ..i.i',
  echo: '...ooo ooogwo ...ooo . ..ooo.. oogwo ..ooo',
  bravado: '...g ...g ggggggg .ggwgg ..ggg .gG.Gg .G...G',
  whirlwind: '.sssss s.....s ..www.s .w...s .w.ss ..w ...www',
  ward: 'sssssss siigiis sgggggs siigiis .sigis ..sis ...s',
  haste: '....gg ...gg ..gg .ggggg ...gg ..gg .g',
};
