// The item table: its columns, and its pages from the server.
"use strict";

{
  const WIDTHS = { id: 110, text: 420, rank: 120, labels: 330, top: 100, entropy: 125 };
  const NUMBERS = ["rank", "top", "entropy"];

  const datasource = {
    getRows: ({ startRow, endRow, sortModel: [sort], successCallback, failCallback }) =>
      ud.busy(async () => {
        const order = sort ? { by: sort.colId, descending: sort.sort === "desc" } : {};
        try {
          const page = await ud.ask("items.rows", {
            start: startRow,
            count: endRow - startRow,
            ...order,
          });
          successCallback(
            page.rows.map((row, at) => ({ ...row, card: page.cards[at] })),
            page.total,
          );
          ud.emit("rows");
        } catch (error) {
          failCallback();
          throw error;
        }
      }),
  };

  const activate = ({ data, column }) => {
    if (data)
      ud.send({
        kind: column.getColId() === "selected" ? "select.row" : "table.inspect",
        row: data.row,
      });
  };

  const TICK = {
    field: "selected",
    headerName: "",
    headerTooltip: "Click to add a row to the selection, or to take it out",
    width: 36,
    minWidth: 36,
    sortable: false,
    resizable: false,
    cellDataType: false,
    cellClass: "tick-cell",
    valueFormatter: ({ value }) => (value === undefined ? "" : value ? "■" : "□"),
  };

  const column = ([field, headerName]) => ({
    field,
    headerName,
    headerTooltip: headerName,
    tooltipField: field,
    width: WIDTHS[field] ?? 140,
    cellDataType: false,
    type: NUMBERS.includes(field) ? "numericColumn" : undefined,
  });

  const gridApi = async () => {
    // The grid's code is fetched when it is first mounted.
    for (;;) {
      const api = await dash_ag_grid.getApiAsync("grid").catch(() => null);
      if (api) return api;
    }
  };

  let shown = null;
  ud.painters.grid = async (titles) => {
    const api = await gridApi();
    if (!shown) {
      // The component puts in a datasource of its own once it is ready.
      while (!api.getGridOption("datasource")) await new Promise(requestAnimationFrame);
      ud.emit("grid", api);
      api.addEventListener("cellClicked", activate);
      api.addEventListener(
        "cellKeyDown",
        (cell) => ["Enter", " "].includes(cell.event.key) && activate(cell),
      );
    }
    const { dataset, edition, relabelling, only, table, selection } = ud.view;
    const listing = [dataset, edition, relabelling, only, table.search, table.only_selected && selection];
    if (!ud.same(titles, shown?.titles)) {
      api.applyColumnState({ defaultState: { sort: null } });
      api.setGridOption("columnDefs", [TICK, ...titles.map(column)]);
    }
    // The same rows keep their page and their scroll position.
    if (ud.same({ titles, listing }, shown)) api.refreshInfiniteCache();
    else api.setGridOption("datasource", { ...datasource });
    shown = { titles, listing };
  };
}
