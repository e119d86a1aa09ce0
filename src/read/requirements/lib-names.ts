// Written by scripts/write-lib-history.js. Each list holds what that release takes, and the one before it does not.

/** Names for `/// <reference lib>`. */
export const NEW_LIBS: Record<string, string> = {
  "3.8": `es2020.bigint es2020.promise`,
  "3.9": `esnext.promise esnext.string`,
  "4.0": `es2020.intl`,
  "4.1": `es2020.sharedmemory esnext.weakref webworker.iterable`,
  "4.3": `es2021 es2021.promise es2021.string es2021.weakref`,
  "4.5": `es2021.intl`,
  "4.6": `es2022 es2022.array es2022.error es2022.object es2022.string`,
  "4.7": `es2020.date es2020.number es2022.intl`,
  "4.8": `es2022.sharedmemory`,
  "4.9": `es2019.intl`,
  "5.0": `decorators decorators.legacy es2022.regexp es2023 es2023.array`,
  "5.2": `es2017.date es2023.collection esnext.collection esnext.decorators esnext.disposable`,
  "5.4": `dom.asynciterable es2016.intl esnext.object webworker.asynciterable`,
  "5.5": `es2023.intl esnext.regexp`,
  "5.6": `esnext.iterator`,
  "5.7": `es2017.arraybuffer es2024 es2024.arraybuffer es2024.collection es2024.object es2024.promise es2024.regexp
    es2024.sharedmemory es2024.string`,
  "5.8": `esnext.float16`,
  "5.9": `esnext.error esnext.sharedmemory`,
  "6.0": `es2025 es2025.collection es2025.float16 es2025.intl es2025.iterator es2025.promise es2025.regexp
    esnext.date esnext.temporal esnext.typedarrays`,
  "7.1": `es2026 es2026.array es2026.collection es2026.error es2026.iterator es2026.json es2026.math
    es2026.typedarrays esnext.modulesource`,
};

/** Names in the libs of ECMAScript, the DOM and workers. */
export const NEW_GLOBALS: Record<string, string> = {
  "3.8": `CustomElementConstructor PageTransitionEventInit PromiseFulfilledResult PromiseRejectedResult
    PromiseSettledResult SpeechSynthesisErrorEventInit SpeechSynthesisEventInit StaticRangeInit`,
  "3.9": `AggregateError AggregateErrorConstructor ColorSpaceConversion FlatArray ImageOrientation
    Intl.LDMLPluralRule Intl.PluralRuleType MediaProvider PremultiplyAlpha ResizeQuality ShareData SharedWorker
    SharedWorkerGlobalScope SharedWorkerGlobalScopeEventMap`,
  "4.0": `BigIntToLocaleStringOptions DOMParserSupportedType Intl.RelativeTimeFormat
    Intl.RelativeTimeFormatLocaleMatcher Intl.RelativeTimeFormatNumeric Intl.RelativeTimeFormatOptions
    Intl.RelativeTimeFormatPart Intl.RelativeTimeFormatStyle Intl.RelativeTimeFormatUnit
    Intl.ResolvedRelativeTimeFormatOptions Slottable VisualViewport VisualViewportEventMap visualViewport`,
  "4.1": `Capitalize CredentialPropertiesOutput FinalizationRegistry FinalizationRegistryConstructor
    GeolocationCoordinates GeolocationPosition GeolocationPositionError Lowercase ResidentKeyRequirement
    Uncapitalize Uppercase WeakRef WeakRefConstructor`,
  "4.2": `QueuingStrategyInit QueuingStrategySize ReadableStreamController ReadableStreamGenericReader
    ReadableWritablePair ResizeObserver ResizeObserverBoxOptions ResizeObserverCallback ResizeObserverEntry
    ResizeObserverOptions ResizeObserverSize StreamPipeOptions TransformerFlushCallback
    TransformerStartCallback TransformerTransformCallback UnderlyingSinkAbortCallback
    UnderlyingSinkCloseCallback UnderlyingSinkStartCallback UnderlyingSinkWriteCallback
    UnderlyingSourceCancelCallback UnderlyingSourcePullCallback UnderlyingSourceStartCallback
    ongamepadconnected ongamepaddisconnected`,
  "4.3": `Intl.UnicodeBCP47LocaleIdentifier PaymentMethodChangeEvent PaymentMethodChangeEventInit
    PaymentValidationErrors RTCLocalSessionDescriptionInit`,
  "4.4": `ARIAMixin AnimationReplaceState AudioConfiguration BlobEvent BlobEventInit CSSAnimation CSSCounterStyleRule
    CSSNumberish CSSStyleSheetInit CSSTransition CanvasFontKerning CanvasFontStretch CanvasFontVariantCaps
    CanvasTextRendering ClipboardItem ClipboardItemData ClipboardItemOptions ClipboardItems ColorGamut
    EXT_color_buffer_float EXT_color_buffer_half_float EXT_float_blend EXT_texture_compression_rgtc
    ErrorCallback FileCallback FileSystem FileSystemDirectoryEntry FileSystemDirectoryReader
    FileSystemEntriesCallback FileSystemEntry FileSystemEntryCallback FileSystemFileEntry FileSystemFlags
    FontFace FontFaceDescriptors FontFaceLoadStatus FontFaceSet FontFaceSetEventMap FontFaceSetLoadEvent
    FontFaceSetLoadEventInit FontFaceSetLoadStatus FontFaceSource FormDataEvent FormDataEventInit
    GetAnimationsOptions HTMLVideoElementEventMap HdrMetadataType IDBDatabaseInfo IdleDeadline
    IdleRequestCallback IdleRequestOptions ImageDataSettings KHR_parallel_shader_compile MathMLElement
    MathMLElementEventMap MediaCapabilities MediaCapabilitiesDecodingInfo MediaCapabilitiesEncodingInfo
    MediaCapabilitiesInfo MediaConfiguration MediaDecodingConfiguration MediaDecodingType
    MediaEncodingConfiguration MediaEncodingType MediaImage MediaKeySessionClosedReason MediaMetadata
    MediaMetadataInit MediaPositionState MediaRecorder MediaRecorderEventMap MediaRecorderOptions MediaSession
    MediaSessionAction MediaSessionActionDetails MediaSessionActionHandler MediaSessionPlaybackState
    OES_fbo_render_mipmap OVR_multiview2 PerformanceEventTiming PerformanceMarkOptions
    PerformanceMeasureOptions PerformancePaintTiming PerformanceServerTiming PictureInPictureWindow
    PictureInPictureWindowEventMap PredefinedColorSpace PresentationStyle RTCDegradationPreference
    RTCInboundRtpStreamStats RTCOutboundRtpStreamStats RTCPriorityType RTCReceivedRtpStreamStats
    RTCRtpStreamStats RTCSentRtpStreamStats RecordingState RemotePlayback RemotePlaybackAvailabilityCallback
    RemotePlaybackEventMap RemotePlaybackState SVGMPathElement SVGSetElement
    SecurityPolicyViolationEventDisposition SlotAssignmentMode SubmitEvent SubmitEventInit TransferFunction
    VideoConfiguration WEBGL_compressed_texture_etc WEBGL_compressed_texture_etc1 WindowPostMessageOptions
    XMLHttpRequestBodyInit cancelIdleCallback crossOriginIsolated fonts onformdata onwebkitanimationend
    onwebkitanimationiteration onwebkitanimationstart onwebkittransitionend requestIdleCallback`,
  "4.5": `Awaited ElementInternals ImportAssertions ImportCallOptions Intl.DisplayNames Intl.DisplayNamesOptions
    Intl.Locale Intl.LocaleCollationCaseFirst Intl.LocaleHourCycleKey Intl.LocaleOptions
    StructuredSerializeOptions`,
  "4.6": `CanvasCaptureMediaStreamTrack DocumentVisibilityState EpochTimeStamp ErrorOptions FileSystemDirectoryHandle
    FileSystemFileHandle FileSystemGetDirectoryOptions FileSystemGetFileOptions FileSystemHandle
    FileSystemHandleKind FileSystemRemoveOptions GlobalCompositeOperation IDBTransactionDurability
    InputDeviceInfo Lock LockInfo LockManager LockManagerSnapshot LockMode LockOptions ShadowRootEventMap
    WEBGL_multi_draw onsecuritypolicyviolation onslotchange reportError`,
  "4.7": `EventCounts Intl.DisplayNamesFallback Intl.DisplayNamesLanguageDisplay Intl.DisplayNamesType
    Intl.ListFormat Intl.ListFormatLocaleMatcher Intl.ListFormatOptions Intl.ListFormatStyle
    Intl.ListFormatType Intl.LocalesArgument Intl.ResolvedDisplayNamesOptions Intl.ResolvedSegmenterOptions
    Intl.SegmentData Intl.Segmenter Intl.SegmenterOptions Intl.Segments NavigationPreloadManager
    NavigationPreloadState NavigationTimingType NavigatorLocks RTCEncodedAudioFrame
    RTCEncodedAudioFrameMetadata RTCEncodedVideoFrame RTCEncodedVideoFrameMetadata RTCError RTCErrorDetailType
    RTCErrorEvent RTCErrorEventInit RTCErrorInit RTCIceTransportEventMap RTCSctpTransport
    RTCSctpTransportEventMap RTCSctpTransportState VideoColorPrimaries VideoColorSpace VideoColorSpaceInit
    VideoFrameRequestCallback VideoMatrixCoefficients VideoTransferCharacteristics structuredClone`,
  "4.8": `IDBTransactionOptions Intl.DateTimeFormatPartTypesRegistry Intl.DateTimeRangeFormatPart
    Intl.NumberRangeFormatPart Intl.RelativeTimeFormatUnitSingular ReadableByteStreamController
    ReadableStreamBYOBReader ReadableStreamBYOBRequest ReadableStreamReadResult ReadableStreamReadValueResult
    ValidityStateFlags`,
  "4.9": `CSSContainerRule CSSFontPaletteValuesRule CSSLayerBlockRule CSSLayerStatementRule DisplayMediaStreamOptions
    EXT_texture_compression_bptc EXT_texture_norm16 OES_draw_buffers_indexed OffscreenCanvas
    OffscreenCanvasEventMap OffscreenCanvasRenderingContext2D OffscreenRenderingContext
    OffscreenRenderingContextId PictureInPictureEvent PictureInPictureEventInit ReadableStreamGetReaderOptions
    ReadableStreamReadDoneResult ReadableStreamReaderMode ReadableStreamType UnderlyingByteSource
    UnderlyingDefaultSource VideoFrameCallbackMetadata onbeforeinput oncancel`,
  "5.0": `CSSFontFeatureValuesRule CheckVisibilityOptions ClassAccessorDecoratorContext ClassAccessorDecoratorResult
    ClassAccessorDecoratorTarget ClassDecoratorContext ClassFieldDecoratorContext ClassGetterDecoratorContext
    ClassMemberDecoratorContext ClassMethodDecoratorContext ClassSetterDecoratorContext DecoratorContext
    FileSystemReadWriteOptions FileSystemSyncAccessHandle FontDisplay ImageEncodeOptions
    Intl.ResolvedListFormatOptions MIDIAccess MIDIAccessEventMap MIDIConnectionEvent MIDIConnectionEventInit
    MIDIInput MIDIInputEventMap MIDIInputMap MIDIMessageEvent MIDIMessageEventInit MIDIOptions MIDIOutput
    MIDIOutputMap MIDIPort MIDIPortConnectionState MIDIPortDeviceState MIDIPortEventMap MIDIPortType
    MathMLElementTagNameMap RegExpIndicesArray oncopy oncut onpaste`,
  "5.1": `AlphaOption AvcBitstreamFormat AvcEncoderConfig CSS.Hz CSS.Q CSS.ch CSS.cm CSS.cqb CSS.cqh CSS.cqi
    CSS.cqmax CSS.cqmin CSS.cqw CSS.deg CSS.dpcm CSS.dpi CSS.dppx CSS.dvb CSS.dvh CSS.dvi CSS.dvmax CSS.dvmin
    CSS.dvw CSS.em CSS.ex CSS.fr CSS.grad CSS.kHz CSS.lvb CSS.lvh CSS.lvi CSS.lvmax CSS.lvmin CSS.lvw CSS.mm
    CSS.ms CSS.number CSS.pc CSS.percent CSS.pt CSS.px CSS.rad CSS.registerProperty CSS.rem CSS.s CSS.svb
    CSS.svh CSS.svi CSS.svmax CSS.svmin CSS.svw CSS.turn CSS.vb CSS.vh CSS.vi CSS.vmax CSS.vmin CSS.vw
    CSSImageValue CSSKeywordValue CSSKeywordish CSSMathClamp CSSMathInvert CSSMathMax CSSMathMin CSSMathNegate
    CSSMathOperator CSSMathProduct CSSMathSum CSSMathValue CSSMatrixComponent CSSMatrixComponentOptions
    CSSNumericArray CSSNumericBaseType CSSNumericType CSSNumericValue CSSPerspective CSSPerspectiveValue
    CSSPropertyRule CSSRotate CSSScale CSSSkew CSSSkewX CSSSkewY CSSStyleValue CSSTransformComponent
    CSSTransformValue CSSTranslate CSSUnitValue CSSUnparsedSegment CSSUnparsedValue CSSVariableReferenceValue
    CodecState CompressionFormat CompressionStream DecompressionStream EncodedVideoChunk EncodedVideoChunkInit
    EncodedVideoChunkMetadata EncodedVideoChunkOutputCallback EncodedVideoChunkType
    FileSystemCreateWritableOptions FileSystemWritableFileStream FileSystemWriteChunkType
    GamepadEffectParameters GamepadHapticEffectType GamepadHapticsResult HardwareAcceleration
    Intl.supportedValuesOf LatencyMode NavigatorBadge PlaneLayout PropertyDefinition RTCIceCandidatePair
    RTCRtpCodec Report ReportBody ReportList ReportingObserver ReportingObserverCallback
    ReportingObserverOptions StylePropertyMap StylePropertyMapReadOnly UserActivation VideoDecoder
    VideoDecoderConfig VideoDecoderEventMap VideoDecoderInit VideoDecoderSupport VideoEncoder
    VideoEncoderBitrateMode VideoEncoderConfig VideoEncoderEncodeOptions VideoEncoderEventMap VideoEncoderInit
    VideoEncoderSupport VideoFrame VideoFrameBufferInit VideoFrameCopyToOptions VideoFrameInit
    VideoFrameOutputCallback VideoPixelFormat WEBGL_compressed_texture_pvrtc WakeLock WakeLockSentinel
    WakeLockSentinelEventMap WakeLockType WebCodecsErrorCallback WriteCommandType WriteParams`,
  "5.2": `AllowSharedBufferSource AsyncDisposable AsyncDisposableStack AsyncDisposableStackConstructor AutoFill
    AutoFillAddressKind AutoFillBase AutoFillContactField AutoFillContactKind AutoFillCredentialField
    AutoFillField AutoFillNormalField AutoFillSection DecoratorMetadata DecoratorMetadataObject Disposable
    DisposableStack DisposableStackConstructor OptionalPostfixToken OptionalPrefixToken SuppressedError
    SuppressedErrorConstructor Symbol.asyncDispose Symbol.dispose Symbol.metadata ToggleEvent ToggleEventInit
    WeakKey WeakKeyTypes WebAssembly.ValueTypeMap WebTransport WebTransportBidirectionalStream
    WebTransportCloseInfo WebTransportCongestionControl WebTransportDatagramDuplexStream WebTransportError
    WebTransportErrorOptions WebTransportErrorSource WebTransportHash WebTransportOptions
    WebTransportSendStreamOptions onscrollend`,
  "5.3": `ImportAttributes`,
  "5.4": `CSS.cap CSS.highlights CSS.ic CSS.lh CSS.rcap CSS.rch CSS.rex CSS.ric CSS.rlh Highlight HighlightRegistry
    HighlightType Intl.CollatorConstructor Intl.DateTimeFormatConstructor Intl.NumberFormatConstructor
    Intl.PluralRulesConstructor Intl.getCanonicalLocales NoInfer PromiseWithResolvers RTCRtpScriptTransform
    RTCRtpScriptTransformer RTCSetParameterOptions RTCTransformEvent RequestPriority onbeforetoggle
    ondeviceorientationabsolute onrtctransform`,
  "5.5": `CSSScopeRule CSSStartingStyleRule ContentVisibilityAutoStateChangeEvent
    ContentVisibilityAutoStateChangeEventInit CustomStateSet Intl.NumberFormatOptionsCurrencyDisplay
    Intl.NumberFormatOptionsCurrencyDisplayRegistry Intl.NumberFormatOptionsSignDisplay
    Intl.NumberFormatOptionsSignDisplayRegistry Intl.NumberFormatOptionsStyle
    Intl.NumberFormatOptionsStyleRegistry Intl.NumberFormatOptionsUseGrouping
    Intl.NumberFormatOptionsUseGroupingRegistry Intl.NumberFormatPartTypeRegistry
    Intl.ResolvedNumberFormatOptionsUseGrouping Intl.StringNumericLiteral LargestContentfulPaint
    ReadableStreamIteratorOptions ReadonlySetLike`,
  "5.6": `ArrayIterator AsyncIteratorObject BuiltinIteratorReturn FileSystemDirectoryHandleAsyncIterator
    FormDataIterator GetHTMLOptions HeadersIterator Intl.SegmentIterator IteratorConstructor IteratorObject
    MapIterator MediaKeyStatusMapIterator MediaKeysPolicy MediaSourceHandle MediaStreamTrackProcessor
    MediaStreamTrackProcessorInit PointerLockOptions ReadableStreamAsyncIterator RegExpStringIterator
    SetIterator StringIterator StylePropertyMapReadOnlyIterator TextEvent URLSearchParamsIterator
    ViewTransition oncontextlost oncontextrestored`,
  "5.7": `AddressErrors AudioData AudioDataCopyToOptions AudioDataInit AudioDataOutputCallback AudioDecoder
    AudioDecoderConfig AudioDecoderEventMap AudioDecoderInit AudioDecoderSupport AudioEncoder
    AudioEncoderConfig AudioEncoderEventMap AudioEncoderInit AudioEncoderSupport AudioSampleFormat
    AuthenticationExtensionsClientInputsJSON AuthenticationExtensionsPRFInputs
    AuthenticationExtensionsPRFOutputs AuthenticationExtensionsPRFValues Base64URLString BitrateMode
    CaretPosition CaretPositionFromPointOptions EncodedAudioChunk EncodedAudioChunkInit
    EncodedAudioChunkMetadata EncodedAudioChunkOutputCallback EncodedAudioChunkType FragmentDirective
    OpusBitstreamFormat OpusEncoderConfig PayerErrors PaymentAddress PaymentOptions PaymentResponseEventMap
    PaymentShippingOption PaymentShippingType PublicKeyCredentialCreationOptionsJSON
    PublicKeyCredentialDescriptorJSON PublicKeyCredentialRequestOptionsJSON PublicKeyCredentialUserEntityJSON
    VideoEncoderEncodeOptionsForAvc ViewTransitionUpdateCallback`,
  "5.8": `CSSNestedDeclarations CSSViewTransitionRule CanvasSettings Float16Array Float16ArrayConstructor GPUError
    ImageBufferSource ImageDecodeOptions ImageDecodeResult ImageDecoder ImageDecoderInit ImageTrack
    ImageTrackList MessageEventTarget MessageEventTargetEventMap NavigationActivation NavigationHistoryEntry
    NavigationHistoryEntryEventMap NavigationType PageRevealEvent PageRevealEventInit PageSwapEvent
    PageSwapEventInit PublicKeyCredentialClientCapabilities RTCDtlsRole RTCIceRole RTCQualityLimitationReason
    ViewTransitionTypeSet onpagereveal onpageswap`,
  "5.9": `AuthenticationExtensionsLargeBlobInputs AuthenticationExtensionsLargeBlobInputsJSON
    AuthenticationExtensionsLargeBlobOutputs AuthenticationExtensionsPRFInputsJSON
    AuthenticationExtensionsPRFValuesJSON CookieChangeEvent CookieChangeEventInit CookieInit CookieList
    CookieListItem CookieSameSite CookieStore CookieStoreDeleteOptions CookieStoreEventMap
    CookieStoreGetOptions CookieStoreManager ExtendableCookieChangeEvent ExtendableCookieChangeEventInit
    FillLightMode GetComposedRangesOptions ImageCapture ImageDataArray ImportNodeOptions
    KeySystemTrackConfiguration LockGrantedCallback LoginStatus MediaCapabilitiesKeySystemConfiguration
    MediaSettingsRange NavigatorLogin PhotoCapabilities PhotoSettings PushSubscriptionChangeEvent
    PushSubscriptionChangeEventInit RTCEncodedFrameMetadata RTCLocalIceCandidateInit RedEyeReduction
    StartViewTransitionOptions WebTransportSendOptions cookieStore onbeforematch onpointerrawupdate
    originAgentCluster`,
  "6.0": `AacBitstreamFormat AacEncoderConfig AllAcceptedCredentialsOptions AuthenticationExtensionsClientOutputsJSON
    AuthenticationExtensionsLargeBlobOutputsJSON AuthenticationExtensionsPRFOutputsJSON
    AuthenticationResponseJSON AuthenticatorAssertionResponseJSON AuthenticatorAttestationResponseJSON
    CSSPageDescriptors CSSPositionTryDescriptors CSSPositionTryRule CSSStyleDeclarationBase CSSStyleProperties
    CommandEvent CommandEventInit ConstrainBooleanOrDOMString ConstrainBooleanOrDOMStringParameters
    CurrentUserDetailsOptions DigitalCredential GPU GPUAdapter GPUAdapterInfo GPUAddressMode GPUAutoLayoutMode
    GPUBindGroup GPUBindGroupDescriptor GPUBindGroupEntry GPUBindGroupLayout GPUBindGroupLayoutDescriptor
    GPUBindGroupLayoutEntry GPUBindingCommandsMixin GPUBindingResource GPUBlendComponent GPUBlendFactor
    GPUBlendOperation GPUBlendState GPUBuffer GPUBufferBinding GPUBufferBindingLayout GPUBufferBindingType
    GPUBufferDescriptor GPUBufferDynamicOffset GPUBufferMapState GPUBufferUsageFlags GPUCanvasAlphaMode
    GPUCanvasConfiguration GPUCanvasContext GPUCanvasToneMapping GPUCanvasToneMappingMode GPUColor GPUColorDict
    GPUColorTargetState GPUColorWriteFlags GPUCommandBuffer GPUCommandBufferDescriptor GPUCommandEncoder
    GPUCommandEncoderDescriptor GPUCompareFunction GPUCompilationInfo GPUCompilationMessage
    GPUCompilationMessageType GPUComputePassDescriptor GPUComputePassEncoder GPUComputePassTimestampWrites
    GPUComputePipeline GPUComputePipelineDescriptor GPUCopyExternalImageDestInfo GPUCopyExternalImageSource
    GPUCopyExternalImageSourceInfo GPUCullMode GPUDebugCommandsMixin GPUDepthBias GPUDepthStencilState
    GPUDevice GPUDeviceDescriptor GPUDeviceEventMap GPUDeviceLostInfo GPUDeviceLostReason GPUErrorFilter
    GPUExtent3D GPUExtent3DDict GPUExternalTexture GPUExternalTextureBindingLayout GPUExternalTextureDescriptor
    GPUFeatureName GPUFilterMode GPUFlagsConstant GPUFragmentState GPUFrontFace GPUIndex32 GPUIndexFormat
    GPUIntegerCoordinate GPUIntegerCoordinateOut GPUInternalError GPULoadOp GPUMapModeFlags GPUMipmapFilterMode
    GPUMultisampleState GPUObjectBase GPUObjectDescriptorBase GPUOrigin2D GPUOrigin2DDict GPUOrigin3D
    GPUOrigin3DDict GPUOutOfMemoryError GPUPipelineBase GPUPipelineConstantValue GPUPipelineDescriptorBase
    GPUPipelineError GPUPipelineErrorInit GPUPipelineErrorReason GPUPipelineLayout GPUPipelineLayoutDescriptor
    GPUPowerPreference GPUPrimitiveState GPUPrimitiveTopology GPUProgrammableStage GPUQuerySet
    GPUQuerySetDescriptor GPUQueryType GPUQueue GPUQueueDescriptor GPURenderBundle GPURenderBundleDescriptor
    GPURenderBundleEncoder GPURenderBundleEncoderDescriptor GPURenderCommandsMixin GPURenderPassColorAttachment
    GPURenderPassDepthStencilAttachment GPURenderPassDescriptor GPURenderPassEncoder GPURenderPassLayout
    GPURenderPassTimestampWrites GPURenderPipeline GPURenderPipelineDescriptor GPURequestAdapterOptions
    GPUSampleMask GPUSampler GPUSamplerBindingLayout GPUSamplerBindingType GPUSamplerDescriptor GPUShaderModule
    GPUShaderModuleDescriptor GPUShaderStageFlags GPUSignedOffset32 GPUSize32 GPUSize32Out GPUSize64
    GPUSize64Out GPUStencilFaceState GPUStencilOperation GPUStencilValue GPUStorageTextureAccess
    GPUStorageTextureBindingLayout GPUStoreOp GPUSupportedFeatures GPUSupportedLimits GPUTexelCopyBufferInfo
    GPUTexelCopyBufferLayout GPUTexelCopyTextureInfo GPUTexture GPUTextureAspect GPUTextureBindingLayout
    GPUTextureDescriptor GPUTextureDimension GPUTextureFormat GPUTextureSampleType GPUTextureUsageFlags
    GPUTextureView GPUTextureViewDescriptor GPUTextureViewDimension GPUUncapturedErrorEvent
    GPUUncapturedErrorEventInit GPUValidationError GPUVertexAttribute GPUVertexBufferLayout GPUVertexFormat
    GPUVertexState GPUVertexStepMode ImageDataPixelFormat Intl.DurationFormat Intl.DurationFormatDisplayOption
    Intl.DurationFormatLocaleMatcher Intl.DurationFormatOptions Intl.DurationFormatPart
    Intl.DurationFormatStyle Intl.DurationFormatUnit Intl.DurationFormatUnitSingular
    Intl.FormattableTemporalObject Intl.NumberFormatRangePartTypeRegistry Intl.NumberFormatRangePartTypes
    Intl.ResolvedDurationFormatOptions Intl.TextInfo Intl.WeekInfo NavigateEvent NavigateEventInit Navigation
    NavigationCurrentEntryChangeEvent NavigationCurrentEntryChangeEventInit NavigationDestination
    NavigationEventMap NavigationFocusReset NavigationHistoryBehavior NavigationInterceptHandler
    NavigationInterceptOptions NavigationNavigateOptions NavigationOptions NavigationPrecommitController
    NavigationPrecommitHandler NavigationReloadOptions NavigationResult NavigationScrollBehavior
    NavigationTransition NavigationUpdateCurrentEntryOptions NavigatorGPU OrientationLockType PaintTimingMixin
    PopoverTargetAttributes PushManagerAttribute RTCRtpReceiverTransform RTCRtpSenderTransform
    ReadableStreamBYOBReaderReadOptions RegistrationResponseJSON Sanitizer SanitizerAttribute
    SanitizerAttributeNamespace SanitizerConfig SanitizerElement SanitizerElementNamespace
    SanitizerElementNamespaceWithAttributes SanitizerElementWithAttributes SanitizerPresets Scheduler
    SchedulerPostTaskCallback SchedulerPostTaskOptions ScrollAxis ScrollTimeline ScrollTimelineOptions
    SelectionDirection ShowPopoverOptions SpeechRecognitionErrorCode SpeechRecognitionErrorEvent
    SpeechRecognitionErrorEventInit SpeechRecognitionEvent SpeechRecognitionEventInit SvcOutputMetadata
    TaskController TaskControllerInit TaskPriority TaskPriorityChangeEvent TaskPriorityChangeEventInit
    TaskSignal TaskSignalAnyInit TaskSignalEventMap Temporal TimelineRangeOffset TogglePopoverOptions
    URLPattern URLPatternComponentResult URLPatternInit URLPatternInput URLPatternOptions URLPatternResult
    UnknownCredentialOptions ViewTimeline ViewTimelineOptions WGSLLanguageFeatures WebAssembly.AddressType
    WebAssembly.AddressValue WebAssembly.Exception WebAssembly.ExceptionOptions WebAssembly.JSTag
    WebAssembly.Tag WebAssembly.TagType WebAssembly.WebAssemblyCompileOptions navigation oncommand scheduler`,
  "7.1": `AbstractModuleSource BluetoothServiceUUID CSSContainerCondition CSSFontFaceDescriptors CloseWatcher
    CloseWatcherEventMap CloseWatcherOptions DigitalCredentialPresentationProtocol DocumentPictureInPicture
    DocumentPictureInPictureEvent DocumentPictureInPictureEventInit DocumentPictureInPictureEventMap
    DocumentPictureInPictureOptions FlowControlType FullscreenKeyboardLock GPUBufferUsage GPUColorWrite
    GPUMapMode GPUShaderStage GPUTextureUsage HTMLOrSVGOrMathMLElement HighlightHitResult
    HighlightsFromPointOptions HyperlinkElementUtils NotificationAction Origin ParityType
    ParseHTMLUnsafeOptions RawJSON SanitizerPI SanitizerProcessingInstruction Serial SerialInputSignals
    SerialOptions SerialOutputSignals SerialPort SerialPortEventMap SerialPortFilter SerialPortInfo
    SerialPortRequestOptions SetHTMLOptions SetHTMLUnsafeOptions Temporal.ZonedDateTimeToLocaleStringOptions
    WebTransportConnectionStats WebTransportDatagramStats WebTransportReceiveStream
    WebTransportReceiveStreamStats WebTransportReliabilityMode WebTransportSendStream
    WebTransportSendStreamStats documentPictureInPicture`,
};

/** Older names with this many type arguments, or as a value. */
export const NEW_USES: Record<string, string> = {
  "4.0": `MessageEvent<1> MessageEventInit<1>`,
  "4.1": `typeof:Geolocation typeof:ReadableStreamDefaultController typeof:ReadableStreamDefaultReader
    typeof:TransformStreamDefaultController typeof:WritableStreamDefaultController
    typeof:WritableStreamDefaultWriter`,
  "4.3": `FinalizationRegistry<1>`,
  "4.7": `typeof:HTMLDialogElement`,
  "5.2": `WebAssembly.Global<1> WebAssembly.GlobalDescriptor<1>`,
  "5.6": `AsyncIterable<2> AsyncIterable<3> AsyncIterableIterator<2> AsyncIterableIterator<3> Iterable<2> Iterable<3>
    IterableIterator<2> IterableIterator<3> typeof:Iterator`,
  "5.7": `ArrayBufferView<1> BigInt64Array<1> BigUint64Array<1> DataView<1> Float32Array<1> Float64Array<1>
    Int16Array<1> Int32Array<1> Int8Array<1> Uint16Array<1> Uint32Array<1> Uint8Array<1> Uint8ClampedArray<1>`,
  "6.0": `typeof:GPUError`,
};
