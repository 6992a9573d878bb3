/** The header of a spectrum. The names are GBTIDL's. */
export type SpectrumHeader = {
  /** The scale of the samples, such as Counts, Ta, Ta*, Tmb or Jy. The temperatures are in K. */
  units: string;
  /** The name of the source. */
  source: string;
  /** The project and session, such as TGBT21A_501_11. */
  projid: string;
  /** The spectrometer, such as VEGAS. */
  backend: string;
  /** The observer's name. */
  observer: string;
  /** The telescope's name. */
  telescope: string;
  /** The receiver, such as Rcvr1_2. */
  frontend: string;
  /** The width of the whole band, Hz. */
  bandwidth: number;
  /** The effective integration time, s. It sets the noise. */
  exposure: number;
  /** The time that elapsed, blanking included, s. */
  duration: number;
  /** The system temperature, K. */
  tsys: number;
  /** The system temperature of the reference spectrum, K. */
  tsysref: number;
  /** The noise diode's temperature, averaged over the band, K. */
  mean_tcal: number;
  /** Which noise diode was used: LOW or HIGH. */
  caltype: string;
  /** The temperature of the warm load, K; but °C for Argus. NaN if there is none. */
  twarm: number;
  /** The temperature of the cold load, K. NaN if there is none. */
  tcold: number;
  /** The position of the calibration wheel or vane, such as Observing or Cold1. */
  calposition: string;
  /** The telescope's longitude (degrees east), latitude (degrees north) and height (m). */
  site_location: number[];
  /** The coordinates of the position: RADEC, GALACTIC, HADEC, AZEL or OTHER. */
  coordinate_mode: string;
  /** The equinox of equatorial coordinates, in years. */
  equinox: number;
  /** The reference system of equatorial coordinates: FK5, FK4, ICRS, or GAPPT for apparent places. */
  radesys: string;
  /** The longitude or right ascension of the target, in degrees of `coordinate_mode`. */
  target_longitude: number;
  /** The latitude or declination of the target, in degrees of `coordinate_mode`. */
  target_latitude: number;
  /** The number of the scan. */
  scan_number: number;
  /** The observing procedure, such as OnOff, Nod or Track. */
  procedure: string;
  /** The scan's place in its procedure, from 1. */
  procseqn: number;
  /** The number of scans in the procedure. */
  procsize: number;
  /** The scan's part in its procedure, such as ON or OFF. */
  procscan: string;
  /** The kind of procedure, such as SIMPLE or MAP. */
  proctype: string;
  /** The observer's own label for the observation. */
  obsid: string;
  /** The switching state, such as PSWITCHON or FSWITCH. */
  switch_state: string;
  /** The switching scheme, such as TPWCAL. */
  switch_sig: string;
  /** 1 in the signal phase and 0 in the reference phase. */
  sig_state: number;
  /** 1 with the noise diode on and 0 with it off. */
  cal_state: number;
  /** The integration within the scan, from 0 (`intnum`). */
  integration: number;
  /** The spectral window, from 0 (`ifnum`). */
  if_number: number;
  /** The polarization, such as XX, LL or I. */
  polarization: string;
  /** The polarization's number, from 0 (`plnum`). */
  polarization_num: number;
  /** The receiver's own number for the feed. */
  feed: number;
  /** The feed that serves as this one's reference in beam switching, or 0. */
  srfeed: number;
  /** The feed's number in the data, from 0 (`fdnum`). */
  feed_num: number;
  /** The feed's offset in cross-elevation, degrees. */
  feedxoff: number;
  /** The feed's offset in elevation, degrees. */
  feedeoff: number;
  /** The spectrometer's input, such as A1_0. */
  sampler_name: string;
  /** The sideband: U for upper or L for lower. */
  sideband: string;
  /** The sky frequency to which the band's centre was tuned, Hz. */
  observed_frequency: number;
  /** The start of the scan in UTC, as YYYY_MM_DD_HH:MM:SS. */
  timestamp: string;
  /** The air temperature, K. NaN if it is unknown. */
  tambient: number;
  /** The air pressure, Pa. NaN if it is unknown. */
  pressure: number;
  /** The relative humidity, from 0 to 1. NaN if it is unknown. */
  humidity: number;
  /** How the quadrant detector's offsets were worked out. */
  qd_method: string;
  /** The UTC date at the start of the integration, as YYYY-MM-DD. */
  date: string;
  /** The start of the integration, in s since 0h UTC on `date`. */
  utc: number;
  /** The start of the integration, as a modified Julian date (days, UTC). */
  mjd: number;
  /** The local sidereal time, in s since 0h. */
  lst: number;
  /** The longitude or right ascension of the pointing, in degrees of `coordinate_mode`. */
  longitude_axis: number;
  /** The latitude or declination of the pointing, in degrees of `coordinate_mode`. */
  latitude_axis: number;
  /** The azimuth, in degrees from north through east. */
  azimuth: number;
  /** The elevation, degrees. */
  elevation: number;
  /** The subreflector's position while nodding: 1 or -1, and 0 while it moves. */
  subref_state: number;
  /** The quadrant detector's pointing offset in elevation, degrees. NaN if there is none. */
  qd_el: number;
  /** The quadrant detector's pointing offset in cross-elevation, degrees. NaN if there is none. */
  qd_xel: number;
  /** 0 if the quadrant detector's offsets are good, 1 if they are bad, and -1 if there are none. */
  qd_bad: number;
  /** The frame of the stored axis, such as TOPO or LSR. It is UNKNOWN if the file did not say. */
  frequency_type: string;
  /** The frequency at `reference_channel`, in Hz in the frame `frequency_type`. */
  reference_frequency: number;
  /** The channel that has `reference_frequency`. It counts from 0 and may be fractional. */
  reference_channel: number;
  /** The step from one channel to the next, Hz. It is negative if the axis descends. */
  frequency_interval: number;
  /** The spectral resolution, Hz. Smoothing makes it wider than a channel. */
  frequency_resolution: number;
  /** The frequency at the middle of the band, in Hz in the frame `frequency_type`. */
  center_frequency: number;
  /** The rest frequency from which velocities are reckoned, Hz. */
  line_rest_frequency: number;
  /** The rest frequency that the telescope Doppler-tracked, Hz. */
  doppler_frequency: number;
  /** VELDEF: the default definition and frame of velocities, such as OPTI-HEL or RADI-LSR. */
  velocity_definition: string;
  /** VFRAME: the telescope's speed away from the source in the frame of VELDEF, m/s. If NaN, it is computed when needed. */
  frame_velocity: number;
  /** The source's velocity in the definition and frame of VELDEF, m/s. */
  source_velocity: number;
  /** The value of the zero-frequency channel, in the unit of the samples. NaN if there is none. */
  zero_channel: number;
  /** The throw of the reference phase in frequency switching, Hz. */
  freq_switch_offset: number;
  /** The sampling frequency of VEGAS's converter, Hz. NaN for other spectrometers. */
  adcsampf: number;
  /** The distance between VEGAS's spurs, in channels. NaN for other spectrometers. */
  vspdelt: number;
  /** The number of the spur that falls at `vsprpix`. It may be fractional. */
  vsprval: number;
  /** The channel at which spur `vsprval` falls, from 0. */
  vsprpix: number;
  /** The slot in which `nsave` stored this spectrum, or -1. */
  nsave: number;
};
