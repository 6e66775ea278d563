// Plotly's script is larger than all the others together, and the first screen does without it.
{
  let loading = null;

  // Resolves to Plotly.
  ud.plotly = () => {
    loading ??= new Promise((resolve, reject) => {
      const onload = () => resolve(window.Plotly);
      const onerror = () => {
        loading = null;
        reject(new Error("The server does not answer, so a figure is missing. Reload the page."));
      };
      document.head.append(ud.element("script", { src: ud.plotlyAddress, onload, onerror }));
    });
    return loading;
  };
}
