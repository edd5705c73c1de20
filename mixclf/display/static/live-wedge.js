// Chapter 6: each label rules out half of the directions, and a wedge of them is left.
(() => {
  "use strict";
  const { range, dot, times, clamp, least, direction } = mixclfLive.maths;
  const { group, titled, line, segment, disc, text, arrow, reply, plot } = mixclfLive.shapes;

  const MOST = 200; // labels
  const chord = (angle) => 2 * Math.sin(Math.abs(angle) / 2); // between two unit vectors
  const turn = ([a, b], [x, y]) => Math.atan2(a * y - b * x, a * x + b * y);

  /** The point of the segment from p to q that is nearest to the origin. */
  function nearest(p, q) {
    const along = [q[0] - p[0], q[1] - p[1]];
    const share = clamp(-dot(p, along) / dot(along, along) || 0, 0, 1);
    return [p[0] + share * along[0], p[1] + share * along[1]];
  }

  /**
   * The wedge's two edges and the widest-margin estimate, as angles from the truth. Flip each
   * query to the + side: the estimate points at the nearest point of their convex hull.
   */
  function fit(truth, queries) {
    const points = queries.map((q) => times(Math.sign(dot(q, truth)), q));
    const angles = points.map((p) => turn(truth, p));
    const candidates = points.flatMap((p, i) => points.slice(i).map((q) => nearest(p, q)));
    const edges = [Math.max(...angles) - Math.PI / 2, Math.min(...angles) + Math.PI / 2];
    const estimate = turn(
      truth,
      least(candidates, ([x, y]) => x * x + y * y),
    );
    return { edges, estimate, error: chord(estimate), worst: Math.max(...edges.map(chord)) };
  }

  function gaussian() {
    const radius = Math.sqrt(-2 * Math.log(1 - Math.random()));
    return times(radius, direction(2 * Math.PI * Math.random()));
  }

  mixclfLive.figures.wedge = (ui, setup) => {
    const truth = direction(setup.angle);
    const plane = plot([0, 0, 340, 310], [-3.4, 3.4], [-3.1, 3.1]);
    const chart = plot([44, 24, 330, 266], [0, Math.log10(MOST)], [-3.5, 0.4]);
    let queries, fits;
    let cursor = [-1, 1];

    function ask(point) {
      const query = point.map((x) => Math.round(100 * x) / 100);
      if (queries.length === MOST || dot(query, truth) === 0) return; // the origin says nothing
      queries.push(query);
      fits.push(fit(truth, queries));
    }
    function reset() {
      [queries, fits] = [[], []];
      setup.queries.forEach(ask);
    }
    reset();

    ui.hint(
      "Click to ask a query, or use the arrow keys and Enter. Blue is the truth, and the " +
        "other arrow is the estimate. Where does a query help most?",
    );
    const left = ui.panel(310, "The labelled queries, and the wedge that agrees with them");
    const right = ui.panel(310, "The error against the number of labels");
    left.cursor({
      label: "The next query",
      state: () => ({
        at: plane.at(cursor),
        value: [-3.4, cursor[0], 3.4],
        text: cursor.map((x) => x.toFixed(1)).join(", "),
      }),
      move: (point) => (cursor = plane.from(point)),
      step: (by) => (cursor = cursor.map((x, i) => clamp(x + by[i] / 10, -3, 3))),
      press: () => ask(cursor),
    });
    ui.button("Add 1 at random", () => ask(gaussian()));
    ui.button("Add 10", () => range(10).forEach(() => ask(gaussian())));
    ui.button("Reset", reset);

    function drawPlane({ edges, estimate }) {
      const towards = (angle) => direction(setup.angle + angle);
      const ray = (angle, length) => [plane.at([0, 0]), plane.at(times(length, towards(angle)))];
      const last = queries.at(-1);
      left.draw(
        plane.clip(
          plane.ground(),
          plane.sector([edges[0], (edges[0] + edges[1]) / 2, edges[1]].map(towards), "accent wash"),
          group(
            "edges",
            edges.map((edge) => line(ray(edge, 5), "accent bold")),
          ),
          plane.boundary(truth, "v0 firm"),
          plane.boundary(last, "muted dotted"),
          disc(plane.at(last), 9, "outline muted"),
          queries.map((q) => {
            const isPlus = dot(q, truth) > 0;
            return titled(`(${q.join(", ")}): ${isPlus ? "+1" : "-1"}`, reply(plane.at(q), isPlus));
          }),
        ),
        arrow(...ray(0, 2.9), "v0"),
        arrow(...ray(estimate, 2.2), "estimate"),
        text(ray(0, 3.15)[1], "β", "name v0"),
      );
    }

    function drawErrors() {
      const at = (count, error) => chart.at([Math.log10(count), Math.max(-3.5, Math.log10(error))]);
      const [errors, worst] = ["error", "worst"].map((key) =>
        fits.map((f, i) => at(i + 1, f[key])),
      );
      right.draw(
        text([44, 9], "Distance from the truth", "start strong"),
        chart.ground(),
        line(worst, "accent bold"),
        disc(worst.at(-1), 3.5, "accent"),
        line([at(1, 1), at(MOST, 1 / MOST)], "muted dashed"),
        line(errors, "bold"),
        disc(errors.at(-1), 3.5),
        [
          ["accent bold", "worst in the wedge"],
          ["bold", "the estimate"],
          ["muted dashed", "1 / labels"],
        ].map(([look, words], i) => [
          segment([54, 218 + 17 * i], [72, 218 + 17 * i], look),
          text([78, 218 + 17 * i], words, "start"),
        ]),
        chart.xAxis(
          [1, 3, 10, 30, 100].map((m) => [Math.log10(m), m]),
          "labels",
        ),
        chart.yAxis([1, 0.1, 0.01, 0.001].map((e) => [Math.log10(e), e])),
      );
    }

    return () => {
      const [before, now] = fits.slice(-2);
      const width = (((now.edges[1] - now.edges[0]) * 180) / Math.PI).toPrecision(3);
      const news = String(before.edges) === String(now.edges) ? "missed" : "narrowed";
      drawPlane(now);
      drawErrors();
      ui.report(
        {
          labels: queries.length,
          wedge: `${width}°`,
          "worst in the wedge": now.worst.toPrecision(2),
          "error of the estimate": now.error.toPrecision(2),
        },
        `${queries.length} labels leave a wedge of ${width}°. ` +
          (queries.length < MOST
            ? `The last one's line (dotted) ${news} it.`
            : "That is all that fit here; reset to go again."),
      );
    };
  };
})();
