/** No font is at hand to measure, so widths are estimates that err on the wide side. */
import { visible } from '../markup.js';
import { FONT_PX } from './styles.js';

export function textWidth(text: string): number {
  let ems = 0;
  for (const character of text) {
    if (/[ .,:;()'/ijlftr-]/.test(character)) ems += 0.36;
    else if (/[mwMW@%]|[^\0-\u052f]/u.test(character)) ems += 1;
    else ems += /\p{Lu}/u.test(character) ? 0.75 : 0.6;
  }
  return Math.ceil(ems * FONT_PX);
}

/** Cuts from the middle, since names such as paths tend to differ at their ends. */
export function fitText(raw: string, widthPx: number): string {
  const text = visible(raw);
  if (textWidth(text) <= widthPx) return text;
  const characters = [...text];
  for (let kept = Math.min(Math.floor(characters.length / 2), 100); kept > 0; kept--) {
    const short = `${characters.slice(0, kept).join('')}…${characters.slice(-kept).join('')}`;
    if (textWidth(short) <= widthPx) return short;
  }
  return '…';
}
