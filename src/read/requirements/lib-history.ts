/** What the libs gained after TypeScript 4.5. The lists are the differences between the lib files of each release. */

function versionsByName(names: Record<string, string>): ReadonlyMap<string, string> {
  return new Map(Object.entries(names).flatMap(([version, list]) => list.split(/\s+/).map((name) => [name, version])));
}

/** The first compiler whose libs declare each global. The names of `using` are left out, as @types/node has them too. */
export const GLOBAL_VERSIONS = versionsByName({
  "4.6": "ErrorOptions",
  "4.7": `Intl.LocalesArgument Intl.DisplayNamesFallback Intl.DisplayNamesType Intl.DisplayNamesLanguageDisplay
    Intl.ResolvedDisplayNamesOptions Intl.ListFormatLocaleMatcher Intl.ListFormatType Intl.ListFormatStyle
    Intl.ListFormatOptions Intl.ListFormat Intl.SegmenterOptions Intl.Segmenter Intl.ResolvedSegmenterOptions
    Intl.Segments Intl.SegmentData`,
  "4.8": `Intl.DateTimeFormatPartTypesRegistry Intl.RelativeTimeFormatUnitSingular Intl.DateTimeRangeFormatPart
    Intl.NumberRangeFormatPart`,
  "5.0": `Intl.ResolvedListFormatOptions RegExpIndicesArray ClassMemberDecoratorContext DecoratorContext
    ClassDecoratorContext ClassMethodDecoratorContext ClassGetterDecoratorContext ClassSetterDecoratorContext
    ClassAccessorDecoratorContext ClassAccessorDecoratorTarget ClassAccessorDecoratorResult
    ClassFieldDecoratorContext`,
  "5.1": "Intl.supportedValuesOf",
  "5.2": `WeakKeyTypes WeakKey SuppressedError SuppressedErrorConstructor DisposableStack DisposableStackConstructor
    AsyncDisposableStack AsyncDisposableStackConstructor Symbol.metadata DecoratorMetadataObject
    DecoratorMetadata`,
  "5.3": "ImportAttributes",
  "5.4": `NoInfer Intl.CollatorConstructor Intl.NumberFormatConstructor Intl.DateTimeFormatConstructor
    Intl.getCanonicalLocales Intl.PluralRulesConstructor PromiseWithResolvers`,
  "5.5": `Intl.NumberFormatOptionsStyleRegistry Intl.NumberFormatOptionsStyle
    Intl.NumberFormatOptionsCurrencyDisplayRegistry Intl.NumberFormatOptionsCurrencyDisplay
    Intl.NumberFormatOptionsUseGroupingRegistry Intl.NumberFormatOptionsUseGrouping
    Intl.ResolvedNumberFormatOptionsUseGrouping Intl.NumberFormatPartTypeRegistry
    Intl.NumberFormatOptionsSignDisplayRegistry Intl.NumberFormatOptionsSignDisplay Intl.StringNumericLiteral
    ReadonlySetLike`,
  "5.6": `IteratorObject BuiltinIteratorReturn ArrayIterator MapIterator SetIterator StringIterator
    AsyncIteratorObject RegExpStringIterator Intl.SegmentIterator IteratorConstructor`,
  "5.8": "Float16Array Float16ArrayConstructor",
  "6.0": `Intl.NumberFormatRangePartTypeRegistry Intl.NumberFormatRangePartTypes Intl.DurationFormatLocaleMatcher
    Intl.DurationFormatStyle Intl.DurationFormatDisplayOption Intl.DurationFormatUnit
    Intl.DurationFormatUnitSingular Intl.DurationFormatPart Intl.DurationFormatOptions Intl.DurationFormat
    Intl.ResolvedDurationFormatOptions Intl.FormattableTemporalObject Intl.TextInfo Intl.WeekInfo Temporal`,
});

/** The first compiler that knows each name in `/// <reference lib>`. */
export const LIB_VERSIONS = versionsByName({
  "4.6": "es2022 es2022.array es2022.error es2022.object es2022.string",
  "4.7": "es2020.date es2020.number es2022.intl",
  "4.8": "es2022.sharedmemory",
  "4.9": "es2019.intl",
  "5.0": "es2023 es2022.regexp es2023.array decorators decorators.legacy",
  "5.2": "es2017.date es2023.collection esnext.collection esnext.disposable esnext.decorators",
  "5.4": "dom.asynciterable webworker.asynciterable es2016.intl esnext.object",
  "5.5": "es2023.intl esnext.regexp",
  "5.6": "esnext.iterator",
  "5.7": `es2024 es2017.arraybuffer es2024.arraybuffer es2024.collection es2024.object es2024.promise es2024.regexp
    es2024.sharedmemory es2024.string`,
  "5.8": "esnext.float16",
  "5.9": "esnext.error esnext.sharedmemory",
  "6.0": `es2025 es2025.collection es2025.float16 es2025.intl es2025.iterator es2025.promise es2025.regexp
    esnext.date esnext.temporal esnext.typedarrays`,
});

const TYPED_ARRAYS = `Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array Float32Array
  Float64Array BigInt64Array BigUint64Array DataView ArrayBufferView`;

/** The globals that gained type parameters, with how many they had before. */
export const GAINED_PARAMETERS: ReadonlyMap<string, { version: string; before: number }> = new Map([
  ...["Iterable", "IterableIterator", "AsyncIterable", "AsyncIterableIterator"].map(
    (name) => [name, { version: "5.6", before: 1 }] as const,
  ),
  ...TYPED_ARRAYS.split(/\s+/).map((name) => [name, { version: "5.7", before: 0 }] as const),
] as [string, { version: string; before: number }][]);
