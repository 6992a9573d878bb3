/** What one occurrence of a scan holds, under the names of GBTIDL's scan_info. */
export interface ScanInfo {
  /** The scan's number. */
  scan: number;
  /** The scan's place in its observing procedure, counted from 1. */
  procseqn: number;
  /** The observing procedure, such as OnOff. */
  procedure: string;
  /** When the scan began, as `YYYY_MM_DD_HH:MM:SS`. */
  timestamp: string;
  /** The name of the FITS file that holds the scan's first record. */
  file: string;
  /** How many integrations there are. */
  n_integrations: number;
  /** How many feeds there are. */
  n_feeds: number;
  /** How many IFs there are. */
  n_ifs: number;
  /** How many polarizations there are. */
  n_polarizations: number;
  /** The number of channels, or one for each IF if they differ. */
  n_channels: number | Int32Array | Float64Array;
  /** How many samplers there are. */
  n_samplers: number;
  /** The number of signal states times the number of noise diode states. */
  n_switching_states: number;
  /** It is 2 if the noise diode was switched, and otherwise 1. */
  n_cal_states: number;
  /** It is 2 if there are signal and reference phases, and otherwise 1. */
  n_sig_states: number;
  /** How many different CALPOSITION values there are. */
  n_wcalpos: number;
  /** The CALPOSITION values, in order of first appearance. */
  wcalpos: string[];
  /** The `fdnum` values, ascending. */
  fdnums: Int32Array;
  /** The `ifnum` values, ascending. */
  ifnums: Int32Array;
  /** The `plnum` values, ascending. */
  plnums: Int32Array;
  /** It holds 1 at `[plnum][fdnum][ifnum]` where there are data. In GUIDE that is `[ifnum, fdnum, plnum]`. */
  iftable: Int32Array[][];
  /** The name of each polarization, in the order of `plnums`. */
  polarizations: string[];
  /** The receiver's own number of each feed, in the order of `fdnums`. */
  feeds: Int32Array;
  /** The samplers' names, in order of first appearance. */
  samplers: string[];
  /** The bandwidth in Hz, or one for each IF if they differ. */
  bandwidth: number | Int32Array | Float64Array;
  /** The bandwidth of each IF, in Hz. */
  bandwidths: Float64Array;
  /** How many integrations each sampler has. */
  n_sampints: Int32Array;
  /** The number of the scan's first record. */
  index_start: number;
  /** How many records the scan has. */
  nrecords: number;
  /** The numbers of the scan's records. */
  records: Int32Array;
}
