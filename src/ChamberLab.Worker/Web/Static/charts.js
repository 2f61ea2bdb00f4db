"use strict";

// Draws what Web/Charts.cs describes. Lines differ in dash as well as in colour.
const colours = ["#17629e", "#c2570c", "#1d7a46", "#7b3fa0", "#8a6d00", "#b0306a", "#0d7f87", "#56636f"];
const dashes = [[], [9, 4], [2, 3], [10, 3, 2, 3]];
const figure = value => value == null ? "–" : `${Number(value.toPrecision(4))}`;

function plot(place, height, titles, options, data) {
  const axis = label => ({ label, stroke: "#56636f", labelFont: "12px system-ui", grid: { stroke: "#e8ecf0", width: 1 }, ticks: { show: false }, values: (_, ticks) => ticks.map(tick => tick == null ? "" : figure(tick)) });
  const chart = new uPlot({ width: place.clientWidth, height, axes: [{ ...axis(titles.across), size: 28, labelSize: titles.across ? 18 : 0 }, axis(titles.up)], ...options }, data, place);
  place.setAttribute("role", "img");
  place.setAttribute("aria-label", titles.up);
  new ResizeObserver(() => chart.setSize({ width: place.clientWidth, height })).observe(place);
  return chart;
}

// In the canvas's own pixels, clipped to the plot.
function paint(chart, draw) {
  const { ctx, bbox } = chart;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  draw(ctx, hours => chart.valToPos(hours, "x", true), value => chart.valToPos(value, "y", true), bbox);
  ctx.restore();
}

function drawChart(place) {
  const { title, across, hours, logarithmic, lines } = JSON.parse(place.dataset.chart);
  const band = lines.find(line => line.kind === "band");
  const forecast = lines.find(line => line.kind === "forecast");
  const drawn = lines.filter(line => line !== band);
  if (drawn.length === 0) {
    return;
  }

  // Where there are measurements, they set the scale: a model may run off to infinity at the start.
  const measured = drawn.some(line => line.kind === "dots") ? drawn.filter(line => line.kind !== "line") : drawn;
  const levels = measured.flatMap(line => [...line.y, ...line.low ?? [], ...line.high ?? []]).filter(value => value != null);
  const most = Math.max(...levels);
  const limit = drawn.find(line => line.kind === "limit")?.y[0];
  const least = Math.max(Math.min(...levels), measured === drawn ? (limit ?? most / 1e4) / 10 : 0);
  const style = (line, i) => ({
    line: { stroke: colours[i % colours.length], dash: dashes[i % dashes.length], width: 2, points: { show: false } },
    limit: { stroke: "#ac1f1f", dash: [6, 4], width: 1.5, points: { show: false } },
    dots: { stroke: "#1b2530", paths: () => null, points: { show: true, size: 6, fill: "#1b2530" } },
    forecast: { stroke: "#c2570c", paths: () => null, points: { show: true, size: 10, width: 2 } },
  })[line.kind];
  plot(place, 270, { across, up: title }, {
    scales: {
      x: { time: false, range: (_, from, to) => to > hours * 1.5 || from === to || to === drawn.reduce((last, line) => Math.max(last, ...line.x), 0) ? [0, hours * 1.03] : [from, to] },
      y: logarithmic ? { distr: 3, range: [10 ** Math.floor(Math.log10(least / 1.2)), 10 ** Math.ceil(Math.log10(most * 1.2))] } : { range: [0, most * 1.15 || 1] },
    },
    series: [{ label: across, value: (_, value) => figure(value) }, ...drawn.map((line, i) => ({ label: line.label, spanGaps: true, value: (_, value) => figure(value), ...style(line, i) }))],
    hooks: {
      drawAxes: [chart => paint(chart, (ctx, x, y) => {
        if (band) {
          ctx.beginPath();
          band.x.forEach((at, i) => ctx.lineTo(x(at), y(Math.min(band.y[i] ?? Infinity, most * 10))));
          band.x.map((at, i) => [at, band.low[i] ?? 0]).reverse().forEach(([at, low]) => ctx.lineTo(x(at), y(low)));
          ctx.fillStyle = "#17629e2b";
          ctx.fill();
        }
        if (forecast) {
          ctx.fillStyle = "#c2570c";
          ctx.fillRect(x(forecast.x[0]) - devicePixelRatio, y(forecast.high[0]), 2 * devicePixelRatio, y(forecast.low[0]) - y(forecast.high[0]));
        }
      })],
    },
  }, uPlot.join(drawn.map(line => [line.x, line.y])));
}

function drawConditions(place) {
  const spec = JSON.parse(place.dataset.conditions);
  const clock = new Intl.DateTimeFormat("sv", { timeZone: spec.zone, dateStyle: "short", timeStyle: "short" });
  const charts = new Map();
  let span = [0, spec.hours];
  let latest = spec.hours;

  // The band is green, readings outside it are shaded red, and each note has its number.
  const backdrop = band => chart => paint(chart, (ctx, x, y, box) => {
    const [hours, high, low] = chart.data;
    ctx.fillStyle = "#93cfa840";
    ctx.fillRect(box.left, y(band.high), box.width, y(band.low) - y(band.high));
    ctx.fillStyle = "#f6c4c4";
    hours.forEach((at, i) => high[i] != null && (high[i] > band.high + 1e-9 || low[i] < band.low - 1e-9) && ctx.fillRect(x(at), box.top, Math.max(2, x(hours[i + 1] ?? at) - x(at)), box.height));
    ctx.fillStyle = "#7d5200";
    ctx.font = `bold ${12 * devicePixelRatio}px system-ui`;
    ctx.textAlign = "left";
    ctx.textBaseline = "top";
    spec.notes.forEach((at, i) => {
      ctx.fillRect(x(at), box.top, devicePixelRatio, box.height);
      ctx.fillText(i + 1, x(at) + 4, box.top + 2);
    });
  });

  function make({ quantity, band }, last) {
    const edge = label => ({ label, stroke: colours[0], width: 1.2, points: { show: false }, value: (_, value) => figure(value) });
    const holder = place.appendChild(document.createElement("figure"));
    holder.addEventListener("dblclick", () => show([0, spec.hours]));
    return plot(holder, last ? 168 : 150, { across: last ? spec.across : undefined, up: spec.titles[quantity] }, {
      scales: {
        x: { time: false, range: () => span },
        y: { range: (_, least, most) => [Math.min(least ?? Infinity, band.low) - band.tolerance * 0.3, Math.max(most ?? -Infinity, band.high) + band.tolerance * 0.3] },
      },
      series: [{ label: spec.across, value: (_, at) => at == null ? "–" : `${figure(at)} · ${clock.format(spec.startMs + at * 3.6e6)}` }, edge(spec.high), edge(spec.low)],
      bands: [{ series: [1, 2], fill: colours[0] }],
      cursor: { drag: { setScale: false } },
      hooks: {
        drawAxes: [backdrop(band)],
        setSelect: [chart => {
          const { left, width } = chart.select;
          chart.setSelect({ width: 0, height: 0 }, false);
          if (width > 4) {
            show([chart.posToVal(left, "x"), chart.posToVal(left + width, "x")]);
          }
        }],
      },
    }, [[], [], []]);
  }

  async function show(wanted) {
    const curves = await (await fetch(`${spec.source}?from=${wanted[0]}&to=${wanted[1]}`)).json();
    span = wanted;
    if (wanted[1] === spec.hours && wanted[0] === 0) {
      latest = Math.max(0.1, ...curves.map(curve => curve.hours.at(-1) ?? 0));
    }
    curves.forEach((curve, i) => {
      charts.set(curve.quantity, charts.get(curve.quantity) ?? make(curve, i === curves.length - 1));
      charts.get(curve.quantity).setData([curve.hours, curve.high, curve.low]);
    });
    place.dataset.shown = wanted.map(figure).join(" ");
  }

  place.querySelectorAll("[data-zoom]").forEach(button => button.addEventListener("click", () =>
    show(button.dataset.zoom === "all" ? [0, spec.hours] : [Math.max(0, latest - button.dataset.zoom), Math.min(spec.hours, latest + 0.1)])));
  show(span);
}

document.querySelectorAll("[data-chart]").forEach(drawChart);
document.querySelectorAll("[data-conditions]").forEach(drawConditions);
