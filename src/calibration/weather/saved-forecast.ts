// Forecasts on disk: a file of the program's output, or a folder of the observatory's archive.
import fs from "node:fs";
import path from "node:path";
import { readTableText } from "../../support/disk/text-file";
import { explainingFileErrors } from "../../support/file-errors";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { interpolated, type Forecast, type ForecastEpoch, type WeatherQuestion } from "./forecast";
import { parseForecast, type ForecastText } from "./forecast-text";

/** The newest file of the archive has no range of MJDs in its name. */
const ARCHIVE_NAME = /^Coeffs(Opacity|Tatm)FreqList_avrg(?:_([\d.]+)_([\d.]+?))?\.txt(?:\.gz)?$/;
const MAX_KEPT_FILES = 8;

/** Every scan of a call asks for the same files. */
const parsedFiles = new Map<string, ForecastText>();

function parsedFile(file: string): ForecastText {
  const { ino, size, mtimeMs } = explainingFileErrors("read", file, () => fs.statSync(file));
  const stamp = `${path.resolve(file)} ${ino} ${size} ${mtimeMs}`;
  const parsed =
    parsedFiles.get(stamp) ??
    parseForecast(readTableText(file), /tatm/i.test(path.basename(file)) ? "Tatm" : "Opacity");
  if (parsed.epochs.Opacity.length + parsed.epochs.Tatm.length === 0) {
    throw new UserError(
      `${file} holds no forecast of Opacity or Tatm.`,
      "Give what getForecastValues printed, with lines such as Opacity(25,60722) = 0.2750.",
    );
  }
  if (parsedFiles.size >= MAX_KEPT_FILES && !parsedFiles.has(stamp)) parsedFiles.clear();
  parsedFiles.set(stamp, parsed);
  return parsed;
}

/** The files that may hold that day, or the hours on either side of it. */
function archiveFiles(folder: string, { quantity, mjd }: WeatherQuestion): string[] {
  const names = explainingFileErrors("read", folder, () => fs.readdirSync(folder)).sort();
  if (!names.some((name) => ARCHIVE_NAME.test(name))) {
    throw new UserError(
      `${folder} holds no file of the weather archive, such as CoeffsOpacityFreqList_avrg.txt.`,
      "Give the archive's folder, or one file.",
    );
  }
  const day = Math.floor(mjd);
  return names
    .filter((name) => {
      const [, held, start = -Infinity, stop = Infinity] = ARCHIVE_NAME.exec(name) ?? [];
      return held === quantity && Number(start) <= day + 2 && Number(stop) >= day - 1;
    })
    .map((name) => path.join(folder, name));
}

function epochsIn(files: readonly string[], { quantity }: WeatherQuestion, reporter: Reporter) {
  const lists = files.map((file) => {
    const { epochs, unreadLines } = parsedFile(file);
    if (unreadLines.length > 0)
      reporter.warn(
        `${file}: left out ${unreadLines.length} line(s) that hold no forecast, from line ${unreadLines[0]} on.`,
      );
    return epochs[quantity];
  });
  return lists.length === 1 ? lists[0] : lists.flat().sort((a, b) => a.mjd - b.mjd);
}

export function savedForecast(name: string): Forecast {
  const isFolder = explainingFileErrors("read", name, () => fs.statSync(name)).isDirectory();
  const byDay = new Map<string, readonly ForecastEpoch[]>();
  return (question, reporter) => {
    const key = `${question.quantity} ${Math.floor(question.mjd)}`;
    const epochs = byDay.get(key) ?? epochsIn(isFolder ? archiveFiles(name, question) : [name], question, reporter);
    byDay.set(key, epochs);
    return interpolated(name, epochs, question, reporter);
  };
}
