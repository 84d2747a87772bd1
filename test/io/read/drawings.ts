// Drawings on a page of 100 by 100, with the area that they paint. scripts/check-svg.ts holds both
// these areas and the reader's shapes to Chromium.

export const onPage = (body: string, root = 'viewBox="0 0 100 100"'): string =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="100" height="100" ${root}>${body}</svg>`;

const SQUARE = '<rect width="10" height="10"/>';
const LARGE = '<rect width="50" height="50"/>';
/** The square and a second one, which has these attributes. */
const two = (more: string): string => `${SQUARE}<rect x="20" width="10" height="10" ${more}/>`;
const styled = (css: string, more = 'id="b" class="h"'): string =>
  `<style>${css}</style>${two(more)}`;
const within = (group: string, more: string): string => `<g ${group}>${two(more)}</g>`;
const moved = (css: string): string => `<rect width="20" height="10" style="${css}"/>`;

// prettier-ignore
export const PAINTED: readonly (readonly [body: string, area: number, root?: string])[] = [
  // Viewports
  ['<rect x="90" width="50" height="10"/>', 100],
  ['<circle r="20"/>', 100 * Math.PI],
  ['<rect y="-50" width="10" height="200"/>', 1000, 'viewBox="0 0 100 50"'],
  ['<rect x="-50" width="300" height="10"/>', 1000, 'viewBox="0 0 200 100" preserveAspectRatio="xMinYMin slice"'],
  ['<rect x="90" width="50" height="10"/>', 100, ''],
  [`<svg width="10" height="10">${LARGE}</svg>`, 100],
  [`<svg x="5" y="5" width="10" height="10" overflow="visible">${LARGE}</svg>`, 2500],
  [`<svg width="10" height="10" style="overflow:auto">${LARGE}</svg>`, 2500],
  [`<svg width="10" height="10" overflow="visible" style="overflow:hidden">${LARGE}</svg>`, 100],
  [`<svg width="30" height="10"><svg x="20" width="30" height="30">${LARGE}</svg></svg>`, 100],
  [`<svg width="40" height="20" viewBox="0 0 10 10">${LARGE}</svg>`, 600],
  [`<svg width="40" height="20" viewBox="0 0 10 10" preserveAspectRatio="xMidYMid slice">${SQUARE}</svg>`, 800],
  [`<g transform="translate(50 10) rotate(10) scale(-1 2)"><svg width="30" height="40">${LARGE}</svg></g>`, 2400],
  [`${SQUARE}<svg x="20" width="0">${LARGE}</svg>`, 100],
  [`${SQUARE}<svg x="20" width="10"><rect x="20" width="9" height="9"/></svg>`, 100],
  ['<svg x="10" y="10" width="50%" height="50%"><circle r="20"/></svg>', 100 * Math.PI],
  // Conditions
  [`<switch><rect systemLanguage="xx" width="50" height="50"/>${SQUARE}</switch>`, 100],
  [`<switch><rect systemLanguage="de, en-US" width="50" height="50"/>${SQUARE}</switch>`, 2500],
  [`<switch><rect requiredExtensions="urn:x" width="50" height="50"/>${SQUARE}${LARGE}</switch>`, 100],
  [`<switch><rect requiredExtensions="http://www.w3.org/1999/xhtml" width="50" height="50"/>${SQUARE}</switch>`, 2500],
  [`<switch><rect requiredFeatures="urn:x" width="50" height="50"/>${SQUARE}</switch>`, 2500],
  [`${SQUARE}<switch><g display="none"/>${LARGE}</switch>`, 100],
  [`${SQUARE}<switch><text/>${LARGE}</switch>`, 100],
  [`${SQUARE}<switch><defs/>${LARGE}</switch>`, 100],
  [two('systemLanguage=""'), 100],
  [two('requiredExtensions=""'), 100],
  [two('xmlns="urn:other"'), 100],
  // The cascade
  [styled('.h{display:none !important} #b{display:inline}'), 100],
  [styled('.h{display:none ! IMPORTANT}', 'class="h" style="display:inline"'), 100],
  [styled('#b{display:none !important}', 'id="b" style="display:inline !important"'), 200],
  [styled('.h{display:none !important; display:inline} .h{display:inline}'), 100],
  [styled('#b{display:inline} .h{display:none}'), 200],
  [styled('.a{display:inline} .h{display:none}', 'class="h a"'), 100],
  [styled('.a{content:"}/*"} .h{display:none}'), 100],
  [styled('&lt;!-- .h{/* a; b */display:/**/none} --&gt;'), 100],
  [styled('.h{fill:url(data:x;display:none) black}'), 200],
  [styled('.\\31 a{display:none}', 'class="1a"'), 100],
  [`<style media="print">rect{display:none}</style>${SQUARE}`, 100],
  [`<style type="text/plain">rect{display:none}</style>${SQUARE}`, 100],
  [two('style="/* off */display:none"'), 100],
  [two('style="/* display:none; */"'), 200],
  [two('display="none" style="display:nothing"'), 100],
  [two('display="none" style="display:unset"'), 200],
  [two('style="display:contents"'), 100],
  [two('style="visibility:unset"'), 200],
  [two('visibility="gone"'), 200],
  [`${LARGE}<g visibility="hidden"><rect x="60" width="9" height="9" style="visibility:unset"/></g>`, 2500],
  [within('visibility="hidden"', 'style="visibility:initial"'), 100],
  [within('visibility="collapse"', 'visibility="visible"'), 100],
  // Paint
  [two('fill-opacity="0"'), 100],
  [two('style="fill-opacity:0%"'), 100],
  [within('fill-opacity="0"', 'fill-opacity=".5"'), 100],
  [two('fill="transparent"'), 100],
  [two('fill="#ff000000"'), 100],
  [two('fill="#000"'), 200],
  [two('fill="rgb(0, 0, 0)"'), 200],
  [two('fill="rgba(9, 9, 9, 0.0)"'), 100],
  [two('style="fill:hsl(0 0% 0% / 0)"'), 100],
  [two('fill="currentColor" color="transparent"'), 100],
  [two('fill="none" stroke="red" stroke-opacity="0"'), 100],
  [two('fill-opacity="0" stroke="red" stroke-width="0"'), 100],
  // Transforms and geometry in CSS
  [two('style="transform:translate(10px,10px)"'), 200],
  [moved('transform:translate(50%, .25in) rotate(90deg) scale(2, 150%)'), 600],
  [moved('transform:translateX(5mm) translateY(20%) scaleX(2) scaleY(3)'), 1200],
  [moved('transform:translate(50px,50px) rotate(.1turn) rotate(1rad) rotate(-20grad)'), 200],
  [moved('transform:skew(45deg, 0) skewY(10deg) matrix(1, 0, 0, 2, 5, 5)'), 400],
  [moved('transform:rotate(180deg);transform-origin:center'), 200],
  [moved('transform:scale(.5);transform-origin:bottom left'), 50],
  [moved('transform:scale(.5);transform-origin:bottom 10px'), 50],
  [moved('transform:scale(2) translate(10,10)'), 200],
  ['<rect width="20" height="10" transform="scale(2)" style="transform:none"/>', 200],
  ['<rect width="20" height="10" transform="rotate(90)" transform-origin="30 40"/>', 200],
  [moved('x:10%;width:30px'), 300],
  [moved('width:30'), 300],
  ['<path d="M0 0H9V9Z" style="d:path(\'M0 0H20V20Z\')"/>', 200],
];
