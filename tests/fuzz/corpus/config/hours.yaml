hours:
  shop:
    mon-fri: "07:30-22:00"
    sat: ["09:00-13:00", "18:00-02:00"]
    closed: [2026-12-25, 2026-12-31..2027-01-02]
displays:
  lobby:
    model: QM55R
    port: tcp://192.0.2.20
    hours: shop
    keep: {power: ON, input: HDMI 1, volume: 15}
    watts: {on: 140, standby: 0.5}
groups:
  all: {displays: [lobby], hours: shop, keep: {mute: off}}
