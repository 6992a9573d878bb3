import type { NumberTypes } from "../support/guide-types";
import type { SpectrumHeader } from "./header-type";

export type { SpectrumHeader };

/**
 * Every field of a header, as it is given or else as an empty container has it. The fields are spelt out because V8 turns
 * an object that a loop fills into a dictionary, which is ten times slower to copy.
 */
export const HeaderFields = function (this: SpectrumHeader, given: Partial<SpectrumHeader>) {
  this.units = given.units ?? "";
  this.source = given.source ?? "";
  this.projid = given.projid ?? "";
  this.backend = given.backend ?? "";
  this.observer = given.observer ?? "";
  this.telescope = given.telescope ?? "";
  this.frontend = given.frontend ?? "";
  this.bandwidth = given.bandwidth ?? 0;
  this.exposure = given.exposure ?? 0;
  this.duration = given.duration ?? 0;
  this.tsys = given.tsys ?? 0;
  this.tsysref = given.tsysref ?? 0;
  this.mean_tcal = given.mean_tcal ?? 0;
  this.caltype = given.caltype ?? "";
  this.twarm = given.twarm ?? NaN;
  this.tcold = given.tcold ?? NaN;
  this.calposition = given.calposition ?? "Unknown";
  this.site_location = [...(given.site_location ?? [0, 0, 0])];
  this.coordinate_mode = given.coordinate_mode ?? "";
  this.equinox = given.equinox ?? 2000;
  this.radesys = given.radesys ?? "";
  this.target_longitude = given.target_longitude ?? 0;
  this.target_latitude = given.target_latitude ?? 0;
  this.scan_number = given.scan_number ?? 0;
  this.procedure = given.procedure ?? "";
  this.procseqn = given.procseqn ?? 0;
  this.procsize = given.procsize ?? 0;
  this.procscan = given.procscan ?? "Unknown";
  this.proctype = given.proctype ?? "Unknown";
  this.obsid = given.obsid ?? "";
  this.switch_state = given.switch_state ?? "";
  this.switch_sig = given.switch_sig ?? "";
  this.sig_state = given.sig_state ?? 1;
  this.cal_state = given.cal_state ?? 0;
  this.integration = given.integration ?? 0;
  this.if_number = given.if_number ?? 0;
  this.polarization = given.polarization ?? "";
  this.polarization_num = given.polarization_num ?? 0;
  this.feed = given.feed ?? 0;
  this.srfeed = given.srfeed ?? 0;
  this.feed_num = given.feed_num ?? 0;
  this.feedxoff = given.feedxoff ?? 0;
  this.feedeoff = given.feedeoff ?? 0;
  this.sampler_name = given.sampler_name ?? "";
  this.sideband = given.sideband ?? "";
  this.observed_frequency = given.observed_frequency ?? 0;
  this.timestamp = given.timestamp ?? "";
  this.tambient = given.tambient ?? NaN;
  this.pressure = given.pressure ?? NaN;
  this.humidity = given.humidity ?? NaN;
  this.qd_method = given.qd_method ?? "";
  this.date = given.date ?? "";
  this.utc = given.utc ?? 0;
  this.mjd = given.mjd ?? 0;
  this.lst = given.lst ?? 0;
  this.longitude_axis = given.longitude_axis ?? 0;
  this.latitude_axis = given.latitude_axis ?? 0;
  this.azimuth = given.azimuth ?? 0;
  this.elevation = given.elevation ?? 0;
  this.subref_state = given.subref_state ?? 1;
  this.qd_el = given.qd_el ?? NaN;
  this.qd_xel = given.qd_xel ?? NaN;
  this.qd_bad = given.qd_bad ?? -1;
  this.frequency_type = given.frequency_type ?? "TOPO";
  this.reference_frequency = given.reference_frequency ?? 0;
  this.reference_channel = given.reference_channel ?? 0;
  this.frequency_interval = given.frequency_interval ?? 1;
  this.frequency_resolution = given.frequency_resolution ?? 1;
  this.center_frequency = given.center_frequency ?? 0;
  this.line_rest_frequency = given.line_rest_frequency ?? 0;
  this.doppler_frequency = given.doppler_frequency ?? 0;
  this.velocity_definition = given.velocity_definition ?? "RADI-OBS";
  this.frame_velocity = given.frame_velocity ?? 0;
  this.source_velocity = given.source_velocity ?? 0;
  this.zero_channel = given.zero_channel ?? NaN;
  this.freq_switch_offset = given.freq_switch_offset ?? 0;
  this.adcsampf = given.adcsampf ?? NaN;
  this.vspdelt = given.vspdelt ?? NaN;
  this.vsprval = given.vsprval ?? NaN;
  this.vsprpix = given.vsprpix ?? NaN;
  this.nsave = given.nsave ?? -1;
} as unknown as new (given: Partial<SpectrumHeader>) => SpectrumHeader;

// What it makes by itself is then a plain object.
HeaderFields.prototype = Object.prototype;

/** The header of an empty container. */
export function emptyHeader(): SpectrumHeader {
  return new HeaderFields({});
}

export const HEADER_FIELDS = Object.keys(emptyHeader()) as readonly (keyof SpectrumHeader)[];

export const HEADER_NUMBER_TYPES: NumberTypes<SpectrumHeader> = {
  tsys: "float32",
  tsysref: "float32",
  mean_tcal: "float32",
  twarm: "float32",
  tcold: "float32",
  zero_channel: "float32",
  scan_number: "int32",
  procseqn: "int32",
  procsize: "int32",
  sig_state: "int32",
  cal_state: "int32",
  integration: "int32",
  if_number: "int32",
  polarization_num: "int32",
  feed: "int32",
  srfeed: "int32",
  feed_num: "int32",
  subref_state: "int32",
  qd_bad: "int32",
  nsave: "int32",
};
