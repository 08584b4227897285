import ts from "typescript";
import { packagePath } from "../../lib/runtime/package.ts";

/** Each export with its members: a function's options, an interface's properties, a union's names. */
export function exportedSurface(): { surface: Record<string, string[]>; undocumented: string[] } {
  const entry = packagePath("lib/mod.ts");
  const program = ts.createProgram([entry], {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    allowImportingTsExtensions: true,
    noEmit: true,
    strict: true,
    types: [],
  });
  const checker = program.getTypeChecker(), surface: Record<string, string[]> = {}, undocumented: string[] = [];
  const isOurs = (symbol: ts.Symbol) =>
    symbol.declarations?.some((node) => node.getSourceFile().fileName.startsWith(packagePath("lib")));
  const partsOf = (type: ts.Type) => type.isUnion() ? type.types : [type];
  const namesOf = (type: ts.Type) => partsOf(type).flatMap((part) => part.isStringLiteral() ? [part.value] : []);
  const membersOf = (type: ts.Type) => [
    ...namesOf(type),
    ...partsOf(type).flatMap((part) => part.getProperties()).filter(isOurs).flatMap((member) => [
      member.name,
      ...namesOf(checker.getTypeOfSymbol(member)).map((name) => `${member.name}=${name}`),
    ]),
  ];
  for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)!)!)) {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    if (symbol.getDocumentationComment(checker).length === 0) undocumented.push(exported.name);
    if (symbol.flags & ts.SymbolFlags.Function) {
      const parameters = checker.getTypeOfSymbol(symbol).getCallSignatures().flatMap((signature) =>
        signature.parameters
      );
      const options = parameters.filter(({ name }) => name === "options").map((each) => checker.getTypeOfSymbol(each));
      surface[`function ${exported.name}`] = options.flatMap(membersOf);
    } else {
      // The members of options stand under the functions that take them.
      const members = exported.name.endsWith("Options") ? [] : membersOf(checker.getDeclaredTypeOfSymbol(symbol));
      surface[`${symbol.flags & ts.SymbolFlags.Class ? "class" : "type"} ${exported.name}`] = members;
    }
  }
  return { surface, undocumented };
}
