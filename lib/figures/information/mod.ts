export { efficiencyFigure } from "./efficiency_figure.ts";
export { informationFigure } from "./information_figure.ts";
