# Panasonic's TH displays over RS-232, from excerpts of their manuals and other clients. No frame
# from a real one was found, so all examples are worked out.
id: panasonic-display
name: TH displays
manufacturer: Panasonic
models: ["TH-##BQ*", "TH-##CQ*", "TH-##EQ*", "TH-##LF*", "TH-##LQ*", "TH-##SF*", "TH-##SQ*",
         "TH-##VF*"]
wire: text
timeout: 3s
boot_time: 45s
text:
  read: "\x02$code\x03"
  write: "\x02$code:$value\x03"
  ends: "\x03"
  prompt: "\x02"
  refused: [ER401, ER4$any]
  accepted: [$code, $any]
  report: $code:$value

commands:
  # The requests are PON and POF.
  - get: QPW
    set: PO
    poll: status
    timeout: 10s
    accepted: $code$value
    write: "\x02$code$value\x03"
    settings:
      power: {type: switch, options: {ON: N, OFF: F}, read_options: {ON: 1, OFF: 0}}
    examples:
      - read: 02 (QPW) 03
        reply: 02 (QPW:1) 03
        means: {power: ON}
      - sets: {power: ON}
        write: 02 (PON) 03
        reply: 02 (PON) 03

  - get: QMI
    set: IMS
    poll: status
    settings:
      input:
        {options: {HDMI 1: HM1, HDMI 2: HM2, HDMI 3: HM3, USB-C: UC1, DVI: DV1, VGA: PC1, Slot: SL1,
         Screen transfer: NW1, USB: UD1, Memory viewer: MV1, Whiteboard: WB1, TV: TV1}}
    examples:
      - read: 02 (QMI) 03
        reply: 02 (QMI:HM1) 03
        means: {input: HDMI 1}
      - sets: {input: HDMI 1}
        write: 02 (IMS:HM1) 03
        reply: 02 (IMS) 03

  - get: QAV
    set: AVL
    poll: status
    settings:
      volume: {size: 3, range: [0, 100]}
    examples:
      - read: 02 (QAV) 03
        reply: 02 (QAV:050) 03
        means: {volume: 50}
      - sets: {volume: 50}
        write: 02 (AVL:050) 03
        reply: 02 (AVL) 03

  - get: QAM
    set: AMT
    poll: status
    settings:
      mute: {type: switch}
    examples:
      - read: 02 (QAM) 03
        reply: 02 (QAM:0) 03
        means: {mute: OFF}
      - sets: {mute: OFF}
        write: 02 (AMT:0) 03
        reply: 02 (AMT) 03

  - get: QVM
    set: VMT
    settings:
      picture_mute: {type: switch}
    examples:
      - read: 02 (QVM) 03
        reply: 02 (QVM:0) 03
        means: {picture_mute: OFF}
      - sets: {picture_mute: OFF}
        write: 02 (VMT:0) 03
        reply: 02 (VMT) 03

  - get: QAS
    set: DAM
    settings:
      aspect_ratio:
        {options: {Full: FULL, Normal: NORM, Native: NATV, Fit width: HFIT, Fit height: VFIT,
         Zoom 1: ZOOM, Zoom 2: ZOM2}}
    examples:
      - read: 02 (QAS) 03
        reply: 02 (QAS:FULL) 03
        means: {aspect_ratio: Full}
      - sets: {aspect_ratio: Full}
        write: 02 (DAM:FULL) 03
        reply: 02 (DAM) 03

  - get: QPC:MEN
    set: VPC:MEN
    write: "\x02$code$value\x03"
    report: $code$value
    settings:
      picture_mode:
        {options: {Vivid: VIV, Natural: NAT, Standard: STD, Surveillance: SUV, Graphic: GRH,
         DICOM: DCM}}
    examples:
      - read: 02 (QPC:MEN) 03
        reply: 02 (QPC:MENVIV) 03
        means: {picture_mode: Vivid}
      - sets: {picture_mode: Vivid}
        write: 02 (VPC:MENVIV) 03
        reply: 02 (VPC) 03

  - get: QPC:BLT
    set: VPC:BLT
    write: "\x02$code$value\x03"
    report: $code$value
    settings:
      backlight: {size: 3, range: [0, 100]}
    examples:
      - read: 02 (QPC:BLT) 03
        reply: 02 (QPC:BLT050) 03
        means: {backlight: 50}
      - sets: {backlight: 50}
        write: 02 (VPC:BLT050) 03
        reply: 02 (VPC) 03

  - get: QPC:PIC
    set: VPC:PIC
    write: "\x02$code$value\x03"
    report: $code$value
    settings:
      contrast: {size: 3, range: [0, 100]}
    examples:
      - read: 02 (QPC:PIC) 03
        reply: 02 (QPC:PIC050) 03
        means: {contrast: 50}
      - sets: {contrast: 50}
        write: 02 (VPC:PIC050) 03
        reply: 02 (VPC) 03

  - get: QPC:BLK
    set: VPC:BLK
    write: "\x02$code$value\x03"
    report: $code$value
    settings:
      black_level: {size: 3, range: [0, 100]}
    examples:
      - read: 02 (QPC:BLK) 03
        reply: 02 (QPC:BLK050) 03
        means: {black_level: 50}
      - sets: {black_level: 50}
        write: 02 (VPC:BLK050) 03
        reply: 02 (VPC) 03

  - get: QPC:COL
    set: VPC:COL
    write: "\x02$code$value\x03"
    report: $code$value
    settings:
      saturation: {size: 3, range: [0, 100]}
    examples:
      - read: 02 (QPC:COL) 03
        reply: 02 (QPC:COL050) 03
        means: {saturation: 50}
      - sets: {saturation: 50}
        write: 02 (VPC:COL050) 03
        reply: 02 (VPC) 03

  - get: QPC:TIN
    set: VPC:TIN
    write: "\x02$code$value\x03"
    report: $code$value
    settings:
      hue: {size: 3, range: [0, 100]}
    examples:
      - read: 02 (QPC:TIN) 03
        reply: 02 (QPC:TIN050) 03
        means: {hue: 50}
      - sets: {hue: 50}
        write: 02 (VPC:TIN050) 03
        reply: 02 (VPC) 03

  - get: QPC:SHP
    set: VPC:SHP
    write: "\x02$code$value\x03"
    report: $code$value
    settings:
      sharpness: {size: 3, range: [0, 100]}
    examples:
      - read: 02 (QPC:SHP) 03
        reply: 02 (QPC:SHP050) 03
        means: {sharpness: 50}
      - sets: {sharpness: 50}
        write: 02 (VPC:SHP050) 03
        reply: 02 (VPC) 03
