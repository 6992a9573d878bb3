// The workspace: buffers, files, results and working sets
export type { WorkingSet } from "../sdfits/select/working-set";
export type { RpnCalculator, RpnValue } from "../workspace/calculator";
export type { WorkspaceConsole } from "../workspace/console";
export type { GaussGuess, GaussState, GuideState } from "../workspace/guide-fields";
export type { FetchedRecord, InputFiles, InputFilesState } from "../workspace/input-files";
export type { OutputFile } from "../workspace/output-file";
export type { RecordIo, RecordIoKeywords } from "../workspace/record-io";
export type { NamedResults, Result } from "../workspace/results";
export type { SavedStates } from "../workspace/saved/saved-states";
export type { RecordStack } from "../workspace/stack";
export type { WorkingSets } from "../workspace/working-sets";
export type { Workspace } from "../workspace/workspace";
export { recipeScript, writeRecipe } from "../recipe/recipe";
export type { RecipeReplay } from "../workspace/recipes/replay";
