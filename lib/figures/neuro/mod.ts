export { learningCurvesFigure } from "./learning_curves_figure.ts";
export { rSquaredFigure } from "./r_squared_figure.ts";
export { unfoldingFigure } from "./unfolding_figure.ts";
