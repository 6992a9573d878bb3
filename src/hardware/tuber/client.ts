import { didYouMean } from "../../support/names";
import { encodeCall, type Arguments, type RemoteKeywords } from "../remote";
import { CALL_TIMEOUT_S, resultOf, type Outcome, type TuberConnection, type TuberRequest } from "./connection";
import { fetchDescription, fetchDescriptionsNow, type Description } from "./description";
import { TuberError } from "./http";

/** From the top-level object down. Each step is an attribute, or an attribute and its indices. */
export type ObjectPath = readonly (string | readonly (string | number)[])[];

/** One top-level object on one board, and what is known about it. */
export class TuberClient {
  description?: Description;
  /** The boards that it is being worked on with. */
  company?: Company;
  private describing?: Promise<Description>;

  constructor(
    readonly connection: TuberConnection,
    readonly objectName: string,
    private readonly timeoutS = CALL_TIMEOUT_S,
  ) {}

  /** Encodes at once, so that a queued call keeps the values it was made with. `fixed` overrides its keywords. */
  request(method: string, { args, kwargs }: Arguments, fixed: RemoteKeywords, path?: ObjectPath): TuberRequest {
    const object = path ?? this.objectName;
    return { label: method, json: encodeCall(method, { object, method, args, kwargs: { ...kwargs, ...fixed } }) };
  }

  send(requests: readonly TuberRequest[], continueOnError: boolean): Promise<Outcome[]> {
    return this.connection.send(requests, continueOnError, this.timeoutS);
  }

  async call(request: TuberRequest): Promise<unknown> {
    const [outcome] = await this.send([request], false);
    return resultOf(await this.explained(outcome, request.label));
  }

  /** Adds the nearest names to the failure of a method that does not exist. */
  async explained(outcome: Outcome, method: string): Promise<Outcome> {
    const message = outcome.error?.remoteMessage ?? "";
    if (!outcome.error || !(message.includes("method look-up") || message.includes(`attribute '${method}'`))) {
      return outcome;
    }
    const methods = (await this.describe().catch(() => undefined))?.methods ?? {};
    const remedy = `${didYouMean(method, Object.keys(methods))}The board's help() lists its methods.`;
    return { error: new TuberError(outcome.error.message, remedy, message) };
  }

  async describe(): Promise<Description> {
    if (this.description) return this.description;
    this.describing ??= fetchDescription(this.connection, this.objectName).finally(() => (this.describing = undefined));
    return (this.description = await this.describing);
  }

  describeNow(): Description {
    return (this.description ??= (this.company ?? new Company([this])).descriptionOf(this));
  }
}

/** A constant blocks until its board is described. Boards that run the same code are therefore asked all at once. */
export class Company {
  private answers?: ReadonlyMap<TuberClient, Description | TuberError>;

  constructor(private readonly clients: readonly TuberClient[]) {}

  descriptionOf(client: TuberClient): Description {
    this.answers ??= this.askAll();
    const answer = this.answers.get(client) as Description | TuberError;
    if (answer instanceof TuberError) throw answer;
    return answer;
  }

  private askAll() {
    const unknown = this.clients.filter(({ description }) => !description);
    const boards = unknown.map(({ connection: { hostname, cbor }, objectName }) => ({
      hostname,
      cbor,
      object: objectName,
    }));
    return new Map(fetchDescriptionsNow(boards).map((answer, index) => [unknown[index], answer]));
  }
}
