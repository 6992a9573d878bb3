// The library as an editor sees it, read from the source by the TypeScript compiler. The library's reference page and
// the tests of the public surface all come from this one description.
const path = require("node:path");
const ts = require("typescript");

const ROOT = path.join(__dirname, "..");
const TYPE_TEXT = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;
const NAMED_TYPE = ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias;

const fileOf = (node) => path.relative(ROOT, node.getSourceFile().fileName);
const isOurs = (node) => fileOf(node).startsWith("src/");
const isInternal = (node) => ts.getJSDocTags(node).some(({ tagName }) => tagName.text === "internal");

function isPublic(symbol) {
  const [node] = symbol.declarations ?? [];
  if (!node || !isOurs(node) || /^(#|__)/.test(symbol.name)) return false;
  return !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier) && !isInternal(node);
}

class PublicApi {
  constructor() {
    const config = ts.getParsedCommandLineOfConfigFile(path.join(ROOT, "tsconfig.json"), {}, ts.sys);
    this.program = ts.createProgram(config.fileNames, config.options);
    this.checker = this.program.getTypeChecker();
    const index = this.program.getSourceFile(path.join(ROOT, "src/index.ts"));
    /** In order of name. `topic` is the file in api/ that exports it. */
    this.exports = this.checker
      .getExportsOfModule(this.checker.getSymbolAtLocation(index))
      .map((alias) => this.describeExport(alias))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  resolve(symbol) {
    return symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  describeExport(alias) {
    const symbol = this.resolve(alias);
    const [specifier] = alias.declarations;
    const isValue = !ts.isTypeOnlyExportDeclaration(specifier) && Boolean(symbol.flags & ts.SymbolFlags.Value);
    const topic = path.basename(fileOf(specifier), ".ts");
    const described = { ...this.describe(symbol, alias.name), topic, isValue, members: [] };
    if (!(symbol.flags & NAMED_TYPE)) return described;

    const type = this.checker.getDeclaredTypeOfSymbol(symbol);
    const describeMembers = (owner, prefix) =>
      (owner.isUnion() ? [] : owner.getProperties())
        .filter(isPublic)
        .map((member) => this.describe(member, prefix + member.name));
    const members = describeMembers(type, "");
    if (symbol.flags & ts.SymbolFlags.Class && isValue) {
      const classType = this.checker.getTypeOfSymbol(symbol);
      const signatures = classType.getConstructSignatures().filter(({ declaration }) => declaration);
      const texts = signatures.map((signature) => `new ${alias.name}${this.signatureText(signature)}`);
      return { ...described, signatures, texts, members: [...describeMembers(classType, "static "), ...members] };
    }
    const isSpeltOut = symbol.flags & ts.SymbolFlags.TypeAlias && members.length === 0;
    const definition = isSpeltOut && this.checker.typeToString(type, undefined, TYPE_TEXT | ts.TypeFormatFlags.InTypeAlias);
    return { ...described, texts: definition ? [`type ${alias.name} = ${definition}`] : [], members };
  }

  /** `texts` holds one line for each way to call it, or else its name and type. */
  describe(symbol, name) {
    const doc = ts.displayPartsToString(symbol.getDocumentationComment(this.checker)).replace(/\s*\n\s*/g, " ");
    const described = { name, symbol, doc, file: fileOf(symbol.declarations[0]), signatures: [], texts: [] };
    if (symbol.flags & NAMED_TYPE) return described;
    const type = this.checker.getTypeOfSymbol(symbol);
    const signatures = type.getCallSignatures();
    const isOptional = Boolean(symbol.flags & ts.SymbolFlags.Optional);
    const typeText = this.checker.typeToString(type, undefined, TYPE_TEXT);
    const texts =
      signatures.length > 0
        ? signatures.map((signature) => name + this.signatureText(signature))
        : [isOptional ? `${name}?: ${typeText.replace(/ \| undefined$/, "")}` : `${name}: ${typeText}`];
    return { ...described, signatures, texts };
  }

  signatureText(signature) {
    return this.checker.signatureToString(signature, undefined, TYPE_TEXT);
  }

  /** The names of exports and members that an editor would show with no explanation. */
  undocumented() {
    return this.exports.flatMap(({ name, doc, file, members }) => [
      ...(doc ? [] : [`${file}: ${name}`]),
      ...members.flatMap((member) => (member.doc ? [] : [`${member.file}: ${name}.${member.name}`])),
    ]);
  }

  /** The types of ours that a public signature names, and that a user could not import. */
  unexportedTypes() {
    const exported = new Set(this.exports.map(({ symbol }) => symbol));
    const missing = new Map();
    for (const { name, texts, symbol, members } of this.exports) {
      for (const part of [{ texts, symbol }, ...members]) {
        for (const named of this.typesNamedIn(part.texts.join(" "), part.symbol))
          if (!exported.has(named)) missing.set(named, `${fileOf(named.declarations[0])}: ${named.name} (in ${name})`);
      }
    }
    return [...missing.values()];
  }

  /** An inferred type may not be imported where it appears, so a name that is not in scope is sought everywhere. */
  typesNamedIn(text, { declarations: [place] }) {
    const names = text.replace(/"[^"]*"/g, "").match(/\b[A-Z]\w*\b(?!\??:)/g) ?? [];
    return names.flatMap((name) => {
      const inScope = this.checker.resolveName(name, place, ts.SymbolFlags.Type, false);
      const symbol = inScope ? this.resolve(inScope) : this.typeNamed(name);
      return symbol && symbol.flags & NAMED_TYPE && symbol.declarations.every(isOurs) ? [symbol] : [];
    });
  }

  typeNamed(name) {
    const declared = this.program
      .getSourceFiles()
      .filter(isOurs)
      .flatMap((file) => file.locals?.get(name) ?? [])
      .map((symbol) => this.checker.getExportSymbolOfSymbol(symbol))
      .filter(({ flags }) => flags & NAMED_TYPE);
    return declared.find((symbol) => this.exports.some((each) => each.symbol === symbol)) ?? declared[0];
  }

  /** The places where procs/ uses a member that is hidden from users. */
  internalUses() {
    const uses = [];
    const visit = (node) => {
      const member = this.memberUsedAt(node);
      if (member?.declarations?.some(isInternal)) uses.push(`${fileOf(node)}: ${member.name}`);
      ts.forEachChild(node, visit);
    };
    for (const file of this.program.getSourceFiles()) if (fileOf(file).startsWith("procs/")) visit(file);
    return [...new Set(uses)];
  }

  memberUsedAt(node) {
    if (ts.isPropertyAccessExpression(node)) return this.checker.getSymbolAtLocation(node.name);
    if (!ts.isBindingElement(node) || !ts.isObjectBindingPattern(node.parent)) return undefined;
    return this.checker.getTypeAtLocation(node.parent).getProperty((node.propertyName ?? node.name).getText());
  }
}

module.exports = { PublicApi };
