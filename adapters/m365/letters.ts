type Point = readonly [x: number, y: number];

/** Each letter as pen strokes on a grid 10 high: M moves, L draws a line, Q a curve with one control point. */
const STROKES: Readonly<Record<string, string>> = {
  A: 'M0 10 L4 0 L8 10 M1.3 7 L6.7 7',
  B: 'M0 4.8 L3.4 4.8 Q6.6 4.8 6.6 7.4 Q6.6 10 3.4 10 L0 10 L0 0 L3.1 0 Q6 0 6 2.4 Q6 4.8 3.1 4.8',
  C: 'M7.6 1.2 Q6.4 0 4.6 0 Q0 0.2 0 5 Q0 9.8 4.6 10 Q6.4 10 7.6 8.8',
  D: 'M0 0 L2.6 0 Q7.6 0 7.6 5 Q7.6 10 2.6 10 L0 10 L0 0',
  E: 'M6 0 L0 0 L0 10 L6 10 M0 5 L5.2 5',
  F: 'M6 0 L0 0 L0 10 M0 5.2 L5.2 5.2',
  G: 'M7.6 1.1 Q6.4 0 4.6 0 Q0 0.2 0 5 Q0 9.8 4.5 10 Q8.3 9.8 8.3 5.4 L4.9 5.4',
  H: 'M0 0 L0 10 M7 0 L7 10 M0 5 L7 5',
  I: 'M0 0 L4 0 M2 0 L2 10 M0 10 L4 10',
  J: 'M5.4 0 L5.4 6.8 Q5.4 10 2.6 10 Q0.6 10 0 8.2',
  K: 'M0 0 L0 10 M6.4 0 L0 6.4 M2.4 4.2 L6.8 10',
  L: 'M0 0 L0 10 L5.8 10',
  M: 'M0 10 L0 0 L4.4 7 L8.8 0 L8.8 10',
  N: 'M0 10 L0 0 L7.2 10 L7.2 0',
  O: 'M4.4 0 Q0 0.2 0 5 Q0 9.8 4.4 10 Q8.8 9.8 8.8 5 Q8.8 0.2 4.4 0',
  P: 'M0 10 L0 0 L3.2 0 Q6.4 0 6.4 3 Q6.4 6 3.2 6 L0 6',
  Q: 'M4.4 0 Q0 0.2 0 5 Q0 9.8 4.4 10 Q8.8 9.8 8.8 5 Q8.8 0.2 4.4 0 M5.4 6.8 L8.8 10.2',
  R: 'M0 10 L0 0 L3.2 0 Q6.4 0 6.4 2.8 Q6.4 5.6 3.2 5.6 L0 5.6 M3.4 5.6 L6.6 10',
  S: 'M6.2 1 Q5.1 0 3.3 0 Q0.2 0.1 0.2 2.5 Q0.2 4.3 3.3 4.9 Q6.6 5.6 6.6 7.5 Q6.6 10 3.3 10 Q1.2 10 0 8.8',
  T: 'M0 0 L7.6 0 M3.8 0 L3.8 10',
  U: 'M0 0 L0 6.2 Q0 10 3.6 10 Q7.2 10 7.2 6.2 L7.2 0',
  V: 'M0 0 L4 10 L8 0',
  W: 'M0 0 L2.6 10 L5.5 1.4 L8.4 10 L11 0',
  X: 'M0 0 L7.4 10 M7.4 0 L0 10',
  Y: 'M0 0 L3.8 5.6 L7.6 0 M3.8 5.6 L3.8 10',
  Z: 'M0.2 0 L6.8 0 L0 10 L7 10',
  '+': 'M5 0 L5 10 M0 5 L10 5',
};
const CURVE_STEPS = 10;
const GAP = 3.6;

function linesOf(letter: string): [Point, Point][] {
  let pen: Point = [0, 0];
  return (STROKES[letter] ?? '').split(/ (?=[MLQ])/).flatMap((stroke) => {
    const [x = 0, y = 0, endX = x, endY = y] = stroke.slice(1).split(' ').map(Number);
    const [startX, startY] = pen;
    pen = [endX, endY];
    const at = (t: number): Point => [
      (1 - t) * (1 - t) * startX + 2 * t * (1 - t) * x + t * t * endX,
      (1 - t) * (1 - t) * startY + 2 * t * (1 - t) * y + t * t * endY,
    ];
    const steps = { M: 0, L: 1 }[stroke.charAt(0)] ?? CURVE_STEPS;
    return Array.from({ length: steps }, (_, step): [Point, Point] => [at(step / steps), at((step + 1) / steps)]);
  });
}

function drawLine(ink: Float64Array, size: number, [x0, y0]: Point, [x1, y1]: Point, radius: number): void {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const [left, right] = [
    Math.max(0, Math.floor(Math.min(x0, x1) - radius - 1)),
    Math.min(size, Math.max(x0, x1) + radius + 1),
  ];
  const bottom = Math.min(size, Math.max(y0, y1) + radius + 1);
  for (let y = Math.max(0, Math.floor(Math.min(y0, y1) - radius - 1)); y < bottom; y += 1) {
    for (let x = left; x < right; x += 1) {
      const along = Math.min(1, Math.max(0, ((x + 0.5 - x0) * dx + (y + 0.5 - y0) * dy) / (dx * dx + dy * dy)));
      const offX = x + 0.5 - x0 - along * dx;
      const offY = y + 0.5 - y0 - along * dy;
      const cover = Math.min(1, radius + 0.5 - Math.sqrt(offX * offX + offY * offY));
      ink[y * size + x] = Math.max(ink[y * size + x] ?? 0, cover);
    }
  }
}

/** How much of each pixel of a square the letters cover, from 0 to 1. They are centred, and fit into `box`. */
export function drawLetters(letters: string, size: number, box: { width: number; height: number }): Float64Array {
  const lines: [Point, Point][] = [];
  let width = -GAP;
  for (const letter of letters) {
    const left = width + GAP;
    for (const [[x0, y0], [x1, y1]] of linesOf(letter)) {
      lines.push([
        [left + x0, y0],
        [left + x1, y1],
      ]);
      width = Math.max(width, left + x0, left + x1);
    }
  }
  const scale = Math.min(box.height / 10, box.width / width);
  const placed = ([x, y]: Point): Point => [size / 2 + (x - width / 2) * scale, size / 2 + (y - 5) * scale];
  const ink = new Float64Array(size * size);
  for (const [from, to] of lines) drawLine(ink, size, placed(from), placed(to), scale * 0.9);
  return ink;
}
