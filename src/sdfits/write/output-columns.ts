// The columns and keywords of the two kinds of GBT SDFITS: GBTIDL's keep files and the observatory's raw files.
import type { Card } from "../../fits/write-header";
import { TableEncoder, type OutputColumn } from "../../fits/write-table";
import { formatDateTime } from "../../sky/time";
import type { Container } from "../../spectrum/container";
import { COORDINATE_MODES, POLARIZATIONS } from "../read/header-fields";
import { PASCALS_PER_MMHG } from "../read/units";
import type { NumberField, TextField } from "../record-source";

/** The layout of an SDFITS file: `keep` is that of GBTIDL's output, and `raw` that of the observatory's filler. */
export type SdfitsStyle = "keep" | "raw";

type Column = OutputColumn<Container>;

const POSITION_AXES = new Map([...COORDINATE_MODES].map(([axes, mode]) => [mode, axes.split("/")]));
const FIRST_STOKES_CODE = -8;

/** Text that must not be cut: a table whose rows need more than GBTIDL's widths gets wide columns for all of it. */
const UNCUT_COLUMNS = new Set(["OBJECT", "TUNIT7", "OBSERVER", "OBSID", "PROJID"]);
const WIDE_TEXT = 68;

function text(name: string, repeat: number, from: TextField | ((row: Container) => string)): Column {
  return { name, type: "A", repeat, value: typeof from === "string" ? (row) => String(row[from]) : from };
}

function numeric(type: "I" | "J" | "E" | "D") {
  return (name: string, from: NumberField | ((row: Container) => number), unit?: string): Column => ({
    name,
    type,
    unit,
    value: typeof from === "string" ? (row) => row[from] : from,
  });
}

const [short, long, float, double] = [numeric("I"), numeric("J"), numeric("E"), numeric("D")];
const axesOf = (row: Container) => POSITION_AXES.get(row.coordinate_mode) ?? ["OLON", "OLAT"];

function stokesCode({ polarization }: Container): number {
  return POLARIZATIONS.includes(polarization) ? FIRST_STOKES_CODE + POLARIZATIONS.indexOf(polarization) : 0;
}

function observingMode({ procedure, switch_state, switch_sig }: Container): string {
  const isUnsplit = switch_state === "unknown" && switch_sig === "unknown";
  return isUnsplit ? procedure : `${procedure}:${switch_state}:${switch_sig}`;
}

/** GBTIDL's 83, in its order. DATA must be the seventh, which TDIM7 and TUNIT7 refer to. */
function keepColumns(nchan: number): Column[] {
  return [
    text("OBJECT", 32, "source"),
    double("BANDWID", "bandwidth", "Hz"),
    text("DATE-OBS", 22, (row) => formatDateTime(row.mjd)),
    double("DURATION", "duration", "s"),
    double("EXPOSURE", "exposure", "s"),
    double("TSYS", "tsys", "K"),
    { name: "DATA", type: "E", repeat: nchan, value: (row: Container) => row.data },
    text("TDIM7", 16, () => `(${nchan},1,1,1)`),
    text("TUNIT7", 6, "units"),
    text("CTYPE1", 8, (row) => `FREQ-${row.frequency_type === "TOPO" ? "OBS" : row.frequency_type}`),
    double("CRVAL1", "reference_frequency", "Hz"),
    double("CRPIX1", (row) => row.reference_channel + 1),
    double("CDELT1", "frequency_interval", "Hz"),
    text("CTYPE2", 4, (row) => axesOf(row)[0]),
    double("CRVAL2", "longitude_axis", "deg"),
    text("CTYPE3", 4, (row) => axesOf(row)[1]),
    double("CRVAL3", "latitude_axis", "deg"),
    short("CRVAL4", stokesCode),
    text("OBSERVER", 32, "observer"),
    text("OBSID", 32, "obsid"),
    long("SCAN", "scan_number"),
    text("OBSMODE", 32, observingMode),
    text("FRONTEND", 16, "frontend"),
    double("TCAL", "mean_tcal", "K"),
    text("VELDEF", 8, "velocity_definition"),
    double("VFRAME", "frame_velocity", "m/s"),
    double("RVSYS", () => 0, "m/s"),
    double("OBSFREQ", "observed_frequency", "Hz"),
    double("LST", "lst", "s"),
    double("AZIMUTH", "azimuth", "deg"),
    double("ELEVATIO", "elevation", "deg"),
    double("TAMBIENT", "tambient", "K"),
    double("PRESSURE", (row) => row.pressure / PASCALS_PER_MMHG, "mmHg"),
    double("HUMIDITY", "humidity"),
    double("RESTFREQ", "line_rest_frequency", "Hz"),
    double("DOPFREQ", "doppler_frequency", "Hz"),
    double("FREQRES", "frequency_resolution", "Hz"),
    double("EQUINOX", "equinox"),
    text("RADESYS", 8, "radesys"),
    double("TRGTLONG", "target_longitude", "deg"),
    double("TRGTLAT", "target_latitude", "deg"),
    text("SAMPLER", 8, "sampler_name"),
    short("FEED", "feed"),
    short("SRFEED", "srfeed"),
    double("FEEDXOFF", "feedxoff", "deg"),
    double("FEEDEOFF", "feedeoff", "deg"),
    short("SUBREF_STATE", "subref_state"),
    text("SIDEBAND", 1, "sideband"),
    short("PROCSEQN", "procseqn"),
    short("PROCSIZE", "procsize"),
    text("PROCSCAN", 16, "procscan"),
    text("PROCTYPE", 16, "proctype"),
    long("LASTON", () => 0),
    long("LASTOFF", () => 0),
    text("TIMESTAMP", 22, "timestamp"),
    double("QD_XEL", "qd_xel", "deg"),
    double("QD_EL", "qd_el", "deg"),
    short("QD_BAD", "qd_bad"),
    text("QD_METHOD", 1, "qd_method"),
    double("VELOCITY", "source_velocity", "m/s"),
    double("FOFFREF1", "freq_switch_offset", "Hz"),
    float("ZEROCHAN", "zero_channel"),
    double("ADCSAMPF", "adcsampf", "Hz"),
    double("VSPDELT", "vspdelt"),
    double("VSPRVAL", "vsprval"),
    double("VSPRPIX", (row) => row.vsprpix + 1),
    text("SIG", 1, (row) => (row.sig_state ? "T" : "F")),
    text("CAL", 1, (row) => (row.cal_state ? "T" : "F")),
    text("CALTYPE", 8, "caltype"),
    float("TWARM", "twarm", "K"),
    float("TCOLD", "tcold", "K"),
    text("CALPOSITION", 16, "calposition"),
    text("BACKEND", 32, "backend"),
    text("PROJID", 32, "projid"),
    text("TELESCOP", 32, "telescope"),
    double("SITELONG", (row) => row.site_location[0], "deg"),
    double("SITELAT", (row) => row.site_location[1], "deg"),
    double("SITEELEV", (row) => row.site_location[2], "m"),
    short("IFNUM", "if_number"),
    short("PLNUM", "polarization_num"),
    short("FDNUM", "feed_num"),
    long("INT", "integration"),
    long("NSAVE", "nsave"),
  ];
}

const RAW_KEYWORDS = ["TELESCOP", "PROJID", "BACKEND", "SITELONG", "SITELAT", "SITEELEV"];
const NOT_IN_RAW = new Set([...RAW_KEYWORDS, "DOPFREQ", "FOFFREF1", "INT", "NSAVE"]);

/** The filler's 74. */
function rawColumns(columns: readonly Column[]): Column[] {
  return columns.flatMap((column) => {
    if (column.name === "TCAL") return float("TCAL", "mean_tcal", "K");
    if (column.name === "SAMPLER") return text("SAMPLER", 12, "sampler_name");
    if (column.name === "ZEROCHAN") return [column, ...columns.filter(({ name }) => name === "DOPFREQ")];
    return NOT_IN_RAW.has(column.name) ? [] : column;
  });
}

function asKeyword(column: Column, row: Container): Card {
  const value = column.value(row);
  return [column.name, typeof value === "string" ? value : { real: Number(value) }];
}

/** The form of a table: every row that it `accepts` can be stored in it without loss. */
export class SdfitsLayout extends TableEncoder<Container> {
  private readonly accepted: readonly ((row: Container) => boolean)[];

  constructor(style: SdfitsStyle, first: Container, wide = false) {
    const standard = keepColumns(first.nchan);
    const all = !wide && standard.every((column) => fits(column, first)) ? standard : standard.map(widened);
    const shared = style === "raw" ? all.filter(({ name }) => RAW_KEYWORDS.includes(name)) : [];
    const columns = style === "raw" ? rawColumns(all) : all.map((column) => ({ ...column, unit: undefined }));
    super(columns, [["EXTNAME", "SINGLE DISH"], ["CTYPE4", "STOKES"], ...shared.map((one) => asKeyword(one, first))]);
    const { nchan } = first;
    this.accepted = [
      (row) => row.nchan === nchan,
      ...columns.filter(({ name }) => UNCUT_COLUMNS.has(name)).map((column) => (row: Container) => fits(column, row)),
      ...shared.map((column) => {
        const value = column.value(first);
        return (row: Container) => Object.is(column.value(row), value);
      }),
    ];
  }

  accepts(row: Container): boolean {
    return this.accepted.every((test) => test(row));
  }
}

function fits(column: Column, row: Container): boolean {
  if (column.type !== "A" || !UNCUT_COLUMNS.has(column.name)) return true;
  return column.repeat === WIDE_TEXT || column.value(row).length <= column.repeat;
}

function widened(column: Column): Column {
  return column.type === "A" && UNCUT_COLUMNS.has(column.name) ? { ...column, repeat: WIDE_TEXT } : column;
}

/** GBTIDL appends only to files with GUIDEVER, and it and dysh know raw files by SDFITVER and INSTRUME. */
export function primaryCards(style: SdfitsStyle, first: Container): Card[] {
  const isRaw = style === "raw";
  return [
    ["SIMPLE", true],
    ["BITPIX", 8],
    ["NAXIS", 0],
    ["EXTEND", true],
    ["DATE", new Date().toISOString().slice(0, 19), "when this file was made, UTC"],
    ["ORIGIN", "NRAO Green Bank"],
    ["TELESCOP", "NRAO_GBT"],
    ["INSTRUME", isRaw ? first.backend : undefined],
    [
      isRaw ? "SDFITVER" : "GUIDEVER",
      isRaw ? "sdfits ver1.22" : "GBTIDL ver2.10.1",
      "the layout that this file follows",
    ],
    ["FITSVER", "1.9"],
    ["CREATOR", "gbt"],
  ];
}
