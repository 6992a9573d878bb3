import { LIGHT_SPEED_MPS, convertVelocityMps, frequencyHz, type VelocityDefinition } from "../../sky/doppler";
import { parseVeldef, type Frame } from "../../sky/frame-names";
import { formatDateTime } from "../../sky/time";
import { badValue, requireInteger } from "../../support/arguments";
import { defaultReporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { spectralAxis, type AxisChoice, type SpectralAxis } from "../axis";
import { Container } from "../container";

const ANGSTROMS_PER_METRE = 1e10;
/** Planck's constant over the elementary charge. */
const EV_PER_HZ = 6.62607015e-34 / 1.602176634e-19;

/** A spectrum's samples, axis and header under the names of dysh's attributes. They are plain numbers, without units. */
export class SpectrumProperties extends Container {
  /** The samples, which are the same array as `data`. */
  get flux(): Float32Array {
    return this.data;
  }

  /** The unit or temperature scale of the samples, which is the field `units`. */
  get unit(): string {
    return this.units;
  }

  /** The number of channels, as a list of one. */
  get shape(): readonly number[] {
    return [this.nchan];
  }

  /** True for each blank channel. Setting an element, or the whole list, blanks channels, whose samples are then lost. */
  get mask(): boolean[] {
    const set = (marks: boolean[], key: string | symbol, isMasked: unknown) => {
      const channel = requireInteger("The channel", Number(String(key)), 0, this.nchan - 1);
      if (!isMasked && marks[channel])
        throw new UserError(`Channel ${channel} is blank, so it cannot be unmasked.`, "Read or calibrate it again.");
      if (isMasked) this.data[channel] = NaN;
      return Reflect.set(marks, key, Boolean(isMasked));
    };
    return new Proxy(Array.from(this.data, Number.isNaN), { set });
  }

  set mask(marks: ArrayLike<boolean | number>) {
    if (typeof marks !== "object" || marks?.length !== this.nchan)
      throw badValue("mask", marks, `true or false for each of the ${this.nchan} channels`);
    this.data = this.data.map((sample, channel) => (marks[channel] ? NaN : sample));
    this.addToHistory("mask = [...]");
  }

  /** The frame that VELDEF names, in which axes are given unless another is asked for. */
  get velocity_frame(): Frame {
    return parseVeldef(this.velocity_definition).frame;
  }

  /** The velocity definition that VELDEF names, in which velocities are given unless another is asked for. */
  get doppler_convention(): VelocityDefinition {
    return parseVeldef(this.velocity_definition).definition;
  }

  /** The same as `doppler_convention`. */
  get velocity_convention(): VelocityDefinition {
    return this.doppler_convention;
  }

  /** The frequency of each channel in Hz, in `velocity_frame`. */
  get spectral_axis(): Float64Array {
    return this.checkedAxis({ unit: "Hz" }).values(this.nchan);
  }

  /** Whether the frequency rises or falls from channel to channel. */
  get spectral_axis_direction(): "increasing" | "decreasing" {
    return this.frequency_interval < 0 ? "decreasing" : "increasing";
  }

  /** The frequencies in Hz of the channels' edges, of which there is one more than channels. */
  get bin_edges(): Float64Array {
    const axis = this.checkedAxis({ unit: "Hz" });
    return new Float64Array(this.nchan + 1).map((_, edge) => axis.toX(edge - 0.5));
  }

  /** `spectral_axis` in GHz. */
  get frequency(): Float64Array {
    return this.checkedAxis({ unit: "GHz" }).values(this.nchan);
  }

  /** The vacuum wavelength of each channel, in ångströms. */
  get wavelength(): Float64Array {
    return this.spectral_axis.map((hz) => (ANGSTROMS_PER_METRE * LIGHT_SPEED_MPS) / hz);
  }

  /** The energy of a photon in each channel, in eV. */
  get energy(): Float64Array {
    return this.spectral_axis.map((hz) => hz * EV_PER_HZ);
  }

  /** The velocity of each channel in km/s, in `velocity_frame` and `doppler_convention`. */
  get velocity(): Float64Array {
    return this.checkedAxis({ unit: "km/s" }).values(this.nchan);
  }

  /** The line's rest frequency in Hz. */
  get rest_value(): number {
    return this.line_rest_frequency;
  }

  /** The source's redshift in `velocity_frame`, from `source_velocity`. */
  get redshift(): number {
    return 1 / frequencyHz(this.source_velocity, 1, this.doppler_convention) - 1;
  }

  /** The source's relativistic velocity in `velocity_frame`, in km/s. */
  get radial_velocity(): number {
    return convertVelocityMps(this.source_velocity, this.doppler_convention, "TRUE") / 1e3;
  }

  /** The start of the observation in UTC, such as `'2021-02-10T07:38:37.50'`, if it is known. */
  get obstime(): string | undefined {
    return this.mjd > 0 ? formatDateTime(this.mjd) : undefined;
  }

  /** Where the telescope pointed, in degrees. The system is a `coordinate_mode`, such as RADEC. */
  get target(): { system: string; longitude: number; latitude: number } {
    return { system: this.coordinate_mode, longitude: this.longitude_axis, latitude: this.latitude_axis };
  }

  /** @internal An axis, after any doubt about it has been reported. */
  protected checkedAxis(choice: AxisChoice): SpectralAxis {
    const axis = spectralAxis(this, choice);
    if (axis.warning) defaultReporter.warn(axis.warning);
    return axis;
  }
}

// At the prompt, an assignment to a property that has only a getter would be ignored without a word.
for (const [name, property] of Object.entries(Object.getOwnPropertyDescriptors(SpectrumProperties.prototype))) {
  if (!property.get || property.set) continue;
  Object.defineProperty(SpectrumProperties.prototype, name, {
    set() {
      throw new UserError(
        `${name} follows from the spectrum's fields, and cannot be assigned.`,
        "Assign a field, such as data, units or line_rest_frequency, or use a method such as set_redshift_to.",
      );
    },
  });
}
