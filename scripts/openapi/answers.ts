import ts from 'typescript';

export type Schema = Record<string, unknown>;

const { TypeFlags: Flags } = ts;

/** Of the packages only zod shapes an answer, and reading the others' types would take seconds. */
function hostFor(options: ts.CompilerOptions): ts.CompilerHost {
  const host = ts.createCompilerHost(options);
  const cache = ts.createModuleResolutionCache(process.cwd(), host.getCanonicalFileName, options);
  host.resolveModuleNameLiterals = (literals, file) =>
    literals.map(({ text }) =>
      /^(\.|@plimsoll\/|zod$)/.test(text)
        ? ts.resolveModuleName(text, file, options, host, cache)
        : { resolvedModule: undefined },
    );
  return host;
}

/** The JSON Schemas of what the controllers' methods return, read from their types. */
export class Answers {
  /** The named types, to which the answers refer. */
  readonly components: Record<string, Schema> = {};
  private readonly names = new Map<ts.Type, string>();
  private readonly classes = new Map<string, ts.ClassDeclaration>();
  private readonly checker: ts.TypeChecker;

  constructor(folder: string) {
    const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
    const { options } = ts.parseJsonConfigFileContent({ ...config, include: [] }, ts.sys, process.cwd());
    const files = ts.sys.readDirectory(folder, ['.controller.ts']);
    const program = ts.createProgram(files, { ...options, incremental: false, types: [] }, hostFor(options));
    this.checker = program.getTypeChecker();
    for (const file of files)
      for (const node of program.getSourceFile(file)!.statements)
        if (ts.isClassDeclaration(node) && node.name) this.classes.set(node.name.text, node);
  }

  of(controller: string, method: string): Schema {
    const { checker } = this;
    const declaration = this.classes
      .get(controller)
      ?.members.filter(ts.isMethodDeclaration)
      .find(({ name }) => ts.isIdentifier(name) && name.text === method);
    if (declaration === undefined)
      throw new Error(`${controller}.${method} is not in a *.controller.ts file.`);
    const returned = checker.getSignatureFromDeclaration(declaration)!.getReturnType();
    return this.schemaOf(checker.getAwaitedType(returned)!, `${controller}.${method}()`);
  }

  /** `path` says where the type was met, for the error about one that is not JSON. */
  private schemaOf(type: ts.Type, path: string): Schema {
    const { checker } = this;
    if (type.flags & Flags.Boolean) return { type: 'boolean' };
    if (type.isUnion()) return this.unionOf(type.types, path);
    if (type.flags & (Flags.Null | Flags.Undefined)) return { type: 'null' };
    if (type.isStringLiteral()) return { type: 'string', enum: [type.value] };
    if (type.isNumberLiteral()) return { type: 'number', enum: [type.value] };
    if (type.flags & Flags.BooleanLiteral) return { const: type === checker.getTrueType() };
    if (type.flags & Flags.StringLike) return { type: 'string' };
    if (type.flags & Flags.NumberLike) return { type: 'number' };
    if (type.flags & Flags.Unknown) return {};
    if (type.flags & Flags.Never) return { not: {} };
    if (checker.isArrayType(type) || checker.isTupleType(type)) {
      const items = checker
        .getTypeArguments(type as ts.TypeReference)
        .map((item) => this.schemaOf(item, `${path}[]`));
      return checker.isArrayType(type)
        ? { type: 'array', items: items[0] }
        : { type: 'array', prefixItems: items };
    }
    if (!(type.flags & (Flags.Object | Flags.Intersection)) || type.getCallSignatures().length > 0)
      throw new Error(
        `${path} has the type ${checker.typeToString(type)}, which does not say what JSON it is.`,
      );
    const name = this.nameOf(type);
    if (name === undefined) return this.objectOf(type, path);
    if (!this.names.has(type)) {
      const taken = new Set(this.names.values());
      let unique = name;
      for (let i = 2; taken.has(unique); i++) unique = `${name}${i}`;
      this.names.set(type, unique);
      this.components[unique] = this.objectOf(type, path);
    }
    return { $ref: `#/components/schemas/${this.names.get(type)}` };
  }

  /** That of an interface or an alias without type arguments. */
  private nameOf(type: ts.Type): string | undefined {
    if (type.aliasSymbol) return type.aliasTypeArguments ? undefined : type.aliasSymbol.name;
    return type.isClassOrInterface() ? type.symbol.name : undefined;
  }

  private unionOf(types: readonly ts.Type[], path: string): Schema {
    const words = types.flatMap((type) => (type.isStringLiteral() ? [type.value] : [])).toSorted();
    const isBoolean = types.filter(({ flags }) => flags & Flags.BooleanLiteral).length === 2;
    const choices = [
      ...(words.length > 0 ? [{ type: 'string', enum: words }] : []),
      ...(isBoolean ? [{ type: 'boolean' }] : []),
      ...types
        .filter((type) => !type.isStringLiteral() && !(isBoolean && type.flags & Flags.BooleanLiteral))
        .map((type) => this.schemaOf(type, path)),
    ];
    return choices.length === 1 ? choices[0]! : { anyOf: choices };
  }

  private objectOf(type: ts.Type, path: string): Schema {
    const { checker } = this;
    const properties: Record<string, Schema> = {};
    const required: string[] = [];
    for (const property of type.getProperties()) {
      const own = checker.getTypeOfSymbol(property);
      const all = own.isUnion() ? own.types : [own];
      // JSON leaves out what is undefined.
      const present = all.filter(({ flags }) => !(flags & Flags.Undefined));
      if (present.length === 0) continue;
      if (present.length === all.length) required.push(property.name);
      const description = ts.displayPartsToString(property.getDocumentationComment(checker));
      properties[property.name] = {
        ...this.unionOf(present, `${path}.${property.name}`),
        ...(description && { description }),
      };
    }
    const rest = type.getStringIndexType() ?? type.getNumberIndexType();
    return {
      type: 'object',
      properties,
      ...(required.length > 0 && { required }),
      ...(rest && { additionalProperties: this.schemaOf(rest, `${path}[…]`) }),
    };
  }
}
