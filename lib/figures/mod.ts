export { chart, type ChartOptions } from "./chart.ts";
export type { DrawOptions, Figure } from "./figure.ts";
export { rSquaredFigure } from "./r_squared_figure.ts";
export { errorFigure, packetsFigure, type ReplayFigureOptions } from "./replay_figures.ts";
export { saveFigure, type SaveFigureOptions } from "./save_figure.ts";
export { plotFigure, type PlotSource } from "./plot_figure.ts";
export { saveTable, type SaveTableOptions } from "./save_table.ts";
