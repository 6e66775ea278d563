// Pictures for a browser without WebGL, where Plotly would cover the figure with a notice.
{
  // A multiple of three, so that base64 can be cut after so many numbers of any size.
  const MOST_POINTS = 6000;
  let available;

  const hasWebGL = () => {
    if (available === undefined) {
      const context = document.createElement("canvas").getContext("webgl");
      available = Boolean(context);
      context?.getExtension("WEBGL_lose_context")?.loseContext();
    }
    return available;
  };

  const charactersFor = (packed) => (MOST_POINTS * Number(packed.dtype[1]) * 4) / 3;
  const isLong = (value) =>
    value?.bdata ? value.bdata.length > charactersFor(value) : value?.length > MOST_POINTS;

  const shortened = (value) => {
    if (value?.bdata) return { dtype: value.dtype, bdata: value.bdata.slice(0, charactersFor(value)) };
    if (Array.isArray(value)) return value.slice(0, MOST_POINTS);
    if (!value || typeof value !== "object") return value;
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, shortened(each)]));
  };

  // Returns the picture with traces that this browser can draw, and a note on what that costs.
  ud.drawable = (picture) => {
    const needs = (type) => picture.traces.filter((trace) => trace.type === type);
    const [points, reliefs] = [needs("scattergl"), needs("mesh3d")];
    if (!(points.length || reliefs.length) || hasWebGL()) return picture;
    if (reliefs.length) {
      const notes = ["The relief needs WebGL, which this browser lacks. The flat map does not."];
      return { ...picture, traces: [], legends: [], notes };
    }
    const note = `Without WebGL, only ${MOST_POINTS.toLocaleString("en")} points are drawn.`;
    return {
      ...picture,
      traces: picture.traces.map((trace) =>
        points.includes(trace) ? { ...shortened(trace), type: "scatter" } : trace,
      ),
      notes: points.some((trace) => isLong(trace.x)) ? [...picture.notes, note] : picture.notes,
    };
  };
}
