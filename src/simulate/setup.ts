export const DEFAULT_SETUP = {
  /** The name of the project; `SIMULATED` by default. */
  project: "SIMULATED",
  /** The name of the receiver; `Rcvr1_2` by default. */
  frontend: "Rcvr1_2",
  /** How many channels each spectrum has; 1024 by default. */
  channelCount: 1024,
  /** The bandwidth in Hz; -23,437,500 by default. It is negative for an axis that descends, as most of the GBT's do. */
  bandwidthHz: -23_437_500,
  /** The rest frequency of each IF, in Hz. By default there is one IF, on the 21 cm line. */
  restFrequenciesHz: [1_420_405_751.7] as readonly number[],
  /** The polarizations, in order of PLNUM; `YY` and `XX` by default. */
  polarizations: ["YY", "XX"] as readonly string[],
  /** The first IFNUM, for one bank of several; 0 by default. */
  firstIfNumber: 0,
  /** The velocity definition and frame, as in the column VELDEF; `RADI-LSR` by default. */
  veldef: "RADI-LSR",
  /**
   * The system temperature in K; 20 by default. It is the mean of the two diode states, which is what calibration
   * should find.
   */
  tsysK: 20,
  /** The temperature of the noise diode in K; 1.5 by default. Give 0 for a receiver that has none. */
  tcalK: 1.5,
  /** The length of an integration in seconds, which the switching phases share equally; 2 by default. */
  integrationSeconds: 2,
  /** Whether the gain varies across the band, as it does by default. Otherwise the band is flat. */
  bandpass: true,
  /** Whether radiometer noise is added, as it is by default. */
  noise: true,
  /** The fraction by which the gain of every feed rises in an hour; 0 by default. */
  gainDriftPerHour: 0,
  /** Chooses the noise, which is the same for the same seed; 1 by default. */
  seed: 1,
};

/** The receiver and spectrometer of a simulated observation. */
export type SimulatedSetup = Readonly<typeof DEFAULT_SETUP>;
