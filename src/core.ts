/**
 * woodblock-ts without a host: web standards only, so it runs in a browser. Pass a {@linkcode FileSystem}, such as
 * {@linkcode MemoryFileSystem}, as the option `fs`.
 *
 * @module
 */

export type { ConfigOptions } from "./config/load.ts";
export { intertwine, type ReorderOptions, reverse, shuffle } from "./corpus/arrange.ts";
export {
  type ChoiceOptions,
  type Compat,
  Corpus,
  type CorpusOptions,
  type DrawFragmentedOptions,
  type DrawOptions,
} from "./corpus/corpus.ts";
export type { CountOptions } from "./corpus/counts.ts";
export { corpus, drawFiles, drawFragmentedFiles, getCorpus, intertwineRandomly } from "./corpus/default-corpus.ts";
export { type CutOptions, File, File as CorpusFile, type RandomCutOptions } from "./corpus/file.ts";
export { type CorpusSurvey, surveyCorpus } from "./corpus/survey.ts";
export { UniqueFiles } from "./corpus/unique-files.ts";
export { getSeed, seed } from "./defaults.ts";
export { type ConfigProblem, ImageConfigError, InvalidFragmentationPointError, WoodblockError } from "./errors.ts";
export { DecoyFragment, type DecoyOptions } from "./fragments/decoy.ts";
export { FileFragment } from "./fragments/file-fragment.ts";
export {
  FillerFragment,
  type FillerOptions,
  RandomDataFragment,
  StaleFragment,
  ZeroesFragment,
} from "./fragments/fillers.ts";
export type { Fragment, FragmentOptions } from "./fragments/fragment.ts";
export {
  type DataGenerator,
  type NamedGenerator,
  Pattern,
  PlainText,
  Prefixed,
  Random,
  Zeroes,
} from "./fragments/generators.ts";
export type { Hasher, HasherName } from "./hash/hasher.ts";
export type { FileInfo, FileSystem, FolderEntry, OpenFile } from "./hosts/file-system.ts";
export { MemoryFileSystem } from "./hosts/memory.ts";
export { Image, type ImageOptions, plan } from "./image/image.ts";
export type { Plan, Region, RegionSource } from "./image/plan.ts";
export { Scenario } from "./image/scenario.ts";
export type { Progress, WriteOptions } from "./image/write.ts";
export type { PathLike } from "./paths.ts";
export { Rng } from "./random/rng.ts";
export { type Regression, readScores, regressions } from "./score/baseline.ts";
export { type CarverOutput, type ScoreOptions, score } from "./score/score.ts";
export type {
  CarvedScore,
  CarverScore,
  FileScore,
  FileStatus,
  Metrics,
  Origin,
  ScoreReport,
  Summary,
} from "./score/types.ts";
export { listSuites, type SuiteConfig, type SuiteOptions, suiteConfig } from "./suites/suite.ts";
export type { VerifyProblem, VerifyReport } from "./truth/check-image.ts";
export { type ExportFormat, exportTruth } from "./truth/export.ts";
export { readTruth, type TruthLike } from "./truth/read.ts";
export type {
  FragmentMetadata,
  GroundTruth,
  Original,
  PlacedFragment,
  ScenarioMetadata,
  TruthFile,
  TruthScenario,
} from "./truth/types.ts";
export { type VerifyOptions, verify } from "./truth/verify.ts";
export { type VisualizeOptions, visualize } from "./viewer/visualize.ts";
