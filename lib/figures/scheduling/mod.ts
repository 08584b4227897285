export { inconsistencyFigure, type InconsistencyFigureOptions } from "./inconsistency_figure.ts";
export { periodsFigure } from "./periods_figure.ts";
export { situationsFigure } from "./situations_figure.ts";
