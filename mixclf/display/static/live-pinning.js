// Chapter 6: Inf on orange's representative pins orange, and leaves blue alone.
(() => {
  "use strict";
  const { range, dot, clamp } = mixclfLive.maths;
  const { group, line, disc, text, box, plot } = mixclfLive.shapes;

  const POWERS = [-2, 4]; // Inf runs over these powers of ten
  const REACH = 3.2; // inner products beyond this run off the charts

  const withEntry = (vector, i, value) => vector.map((x, j) => (j === i ? value : x));
  const products = (vector, queries, pin, inf) =>
    queries.map((q) => dot(vector, withEntry(q, pin, inf)));

  /** The Inf beyond which a vector, whose entry at the pin is negative, is never positive. */
  const enough = (vector, queries, pin) =>
    Math.max(0, ...products(vector, queries, pin, 0)) / -vector[pin];

  const shown = (x, digits) => x.toLocaleString("en-GB", { maximumSignificantDigits: digits });

  mixclfLive.figures.pinning = (ui, { vectors, queries, pin }) => {
    let [power, entry] = [-1, vectors[1][pin]];
    const inf = () => Number((10 ** power).toPrecision(2));
    const chart = plot([28, 24, 318, 236], POWERS, [-REACH, REACH]);
    const setPower = (value) => (power = clamp(Math.round(10 * value) / 10, ...POWERS));

    ui.hint(
      `Each of ${queries.length} Gaussian queries gets Inf on coordinate ${pin}, which only ` +
        "orange uses. Drag Inf to the right. Then make orange's entry there tiny.",
    );
    const left = ui.panel(280, "Orange's inner products, which dive below zero as Inf grows");
    const right = ui.panel(280, "The inner products of each vector with each query");
    left.handle({
      label: "Inf",
      anywhere: true,
      state: () => ({
        at: chart.at([power, 0.85 * REACH]),
        value: [10 ** POWERS[0], inf(), 10 ** POWERS[1]],
        text: shown(inf(), 2),
      }),
      move: (point) => setPower(chart.from(point)[0]),
      step: ([dx, dy]) => setPower(power + (dx + dy) / 10),
    });
    const entries = [[entry, "−2/3"], -0.1, -0.01, -0.001];
    ui.choice(
      `Entry ${pin}`,
      entries,
      () => entry,
      (value) => (entry = value),
    );

    function drawCurves(orange, now, needed) {
      const powers = range(121).map((i) => POWERS[0] + (i * (POWERS[1] - POWERS[0])) / 120);
      const columns = powers.map((p) => products(orange, queries, pin, 10 ** p));
      const edge = clamp(Math.log10(needed), ...POWERS);
      const ticks = [-2, 0, 2, 4].map((p) => [p, shown(10 ** p, 1)]);
      left.draw(
        text([28, 9], "Orange's inner products, as Inf grows", "start strong"),
        chart.ground(),
        chart.band(edge, POWERS[1], "accent wash"),
        text([314, chart.at([0, 0.5])[1]], "pinned", "end"),
        chart.level(0, "muted"),
        chart.clip(
          queries.map((_, q) =>
            line(
              powers.map((p, i) => chart.at([p, Math.max(-9, columns[i][q])])),
              "v1",
            ),
          ),
          chart.upright(power, "bold"),
          now.map(
            (y) => y > -REACH && disc(chart.at([power, y]), 3.2, y > 0 ? "v1 hollow bold" : "v1"),
          ),
        ),
        chart.xAxis(ticks, `Inf, on coordinate ${pin}`),
        chart.yAxis([-2, 0, 2]),
      );
    }

    function bars(t, top, name, values) {
      const strip = plot(
        [28, top + 24, 336, top + 112],
        [-0.5, values.length - 0.5],
        [-REACH, REACH],
      );
      return [
        text([28, top + 9], `${name}, at Inf = ${shown(inf(), 2)}`, `start strong v${t}`),
        strip.ground(),
        group(
          `bars v${t}`,
          values.map((y, q) =>
            box(strip.at([q - 0.36, 0]), strip.at([q + 0.36, clamp(y, -REACH, REACH)])),
          ),
        ),
        strip.level(0, "muted"),
        strip.yAxis([-2, 0, 2]),
        group(
          "signs",
          values.map((y, q) => {
            const at = [strip.at([q, 0])[0], top + 123];
            const loose = t === 1 && y > 0;
            return [
              loose && disc(at, 8, "accent"),
              text(at, y > 0 ? "+" : "−", loose ? "strong on-accent" : "strong"),
            ];
          }),
        ),
      ];
    }

    return () => {
      const pair = [vectors[0], withEntry(vectors[1], pin, entry)];
      const [blue, orange] = pair.map((vector) => products(vector, queries, pin, inf()));
      const needed = enough(pair[1], queries, pin);
      const positive = (values) => values.filter((y) => y > 0).length;
      drawCurves(pair[1], orange, needed);
      right.draw(bars(0, 0, "Blue", blue), bars(1, 142, "Orange", orange));
      ui.report(
        {
          Inf: shown(inf(), 2),
          "Inf needed": shown(needed, 3),
          "blue is positive on": `${positive(blue)} of ${queries.length}`,
          "orange is positive on": `${positive(orange)} of ${queries.length}`,
        },
        positive(orange)
          ? `Not yet: orange still says + to ${positive(orange)} of the queries. Inf must pass ${shown(needed, 3)}.`
          : `Beyond ${shown(needed, 3)}, orange is pinned to −. So the positive count is 1 exactly where blue says +.`,
      );
    };
  };
})();
