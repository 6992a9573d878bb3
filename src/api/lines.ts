// Spectral lines and their catalogues
export { chooseLines } from "../lines/catalogue";
export type { CatalogueLine, LineChoice } from "../lines/catalogue";
export { readLineCatalogue } from "../lines/catalogue-file";
export type { CatalogueOptions } from "../lines/catalogue-file";
export { commonLines } from "../lines/common-lines";
export { linesInBand } from "../lines/identify";
export type { LineSearchOptions } from "../lines/identify";
export { recombinationLines } from "../lines/recombination";
export type { RestLine } from "../lines/recombination";
