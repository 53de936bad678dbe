# ViewSonic's CDE4302 and CDE4600-L, which have other codes for the aspect ratio.
id: viewsonic-cde4302
extends: viewsonic-lfd
variant_of: viewsonic-lfd
name: CDE4302 and CDE4600-L
models: [CDE4302*, CDE4600-L*]

change:
  aspect_ratio:
    options: {"16:9": 000, "4:3": 001, "1:1": 004, Custom: 002}
    examples:
      - sets: {aspect_ratio: "1:1"}
        write: (801s) 31 (004) 0D
      - sets: {aspect_ratio: Custom}
        write: (801s) 31 (002) 0D
