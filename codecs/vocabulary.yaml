# What each setting means to a person, whichever family has it.
#
#   title         the entity's name, which Home Assistant shows after the device's
#   unit, icon, device_class, state_class
#                 as Home Assistant spells them; a device class brings an icon of its own
#   category      primary: a main control or a measured value
#                 light: the main one is `backlight` where it is offered, else `brightness`
#                 config or diagnostic: listed apart on the device's page
#   rare          the entity is disabled until someone enables it
#   per_unit      each display needs its own value, so `restore` does not copy it to another
#   invalidates, barrier, settle_time, power_effect, void_when_off, reset
#                 what a write does beyond changing the setting; see docs/profiles.md
#
# A setting that repeats over slots stands once, with N for the slot.
# An entry such as "*_reset" gives those last keys to every name with that ending.
# A line such as "section picture:" puts the entries below it in that section of the web page.

section main:
power: {title: Power, icon: "mdi:power", category: primary}
input: {title: Input, icon: "mdi:video-input-hdmi", category: primary,
  invalidates: ["*", "!schedule_*", "!*clock*", "!*_time", "!*_timer", "!*_lock", "!*_enabled",
    "!video_wall*", "!power_*", "!language", "!*_address", "!key", "!standby", "!reboot"]}
show_gateway: {title: Show the gateway, icon: "mdi:raspberry-pi", category: primary}
volume: {title: Volume, icon: "mdi:volume-high", category: primary}
mute: {title: Mute, icon: "mdi:volume-off", category: primary}
picture_mute: {title: Picture mute, icon: "mdi:monitor-off", category: primary}
backlight: {title: Backlight, icon: "mdi:brightness-7", category: light}
brightness: {title: Brightness, icon: "mdi:brightness-6", category: light}
av_mute:
  {title: Picture and sound mute, icon: "mdi:projector-screen-off", category: primary, rare: true}
freeze: {title: Freeze, icon: "mdi:pause", category: primary, rare: true}
volume_up: {title: Volume up, icon: "mdi:volume-plus", category: primary}
volume_down: {title: Volume down, icon: "mdi:volume-minus", category: primary}
tuner: {title: Show the tuner, icon: "mdi:television-classic", category: primary, rare: true}
channel_up: {title: Channel up, icon: "mdi:chevron-up", category: primary, rare: true}
channel_down: {title: Channel down, icon: "mdi:chevron-down", category: primary, rare: true}

section remote:
key: {title: Key, icon: "mdi:remote-tv", category: primary, rare: true}

section status:
signal:
  {title: Signal, icon: "mdi:video-input-component", device_class: connectivity, category: primary,
   void_when_off: true}
temperature:
  {title: Temperature, unit: °C, device_class: temperature, state_class: measurement,
   category: primary}
temperature_2:
  {title: Temperature 2, unit: °C, device_class: temperature, state_class: measurement,
   category: primary}
temperature_3:
  {title: Temperature 3, unit: °C, device_class: temperature, state_class: measurement,
   category: primary}
illuminance:
  {title: Illuminance, unit: lx, device_class: illuminance, state_class: measurement,
   category: primary}
co2:
  {title: Carbon dioxide, unit: ppm, device_class: carbon_dioxide, state_class: measurement,
   category: primary}
operating_hours:
  {title: Operating hours, unit: h, icon: "mdi:timer-outline", device_class: duration,
   state_class: total_increasing, category: primary}
lamp_hours:
  {title: Lamp hours, unit: h, device_class: duration,
   state_class: total_increasing, category: primary}
lamp_hours_2:
  {title: Lamp 2 hours, unit: h, device_class: duration,
   state_class: total_increasing, category: primary, rare: true}
filter_hours:
  {title: Filter hours, unit: h, device_class: duration,
   state_class: total_increasing, category: primary}
ambient_temperature:
  {title: Room temperature, unit: °C, device_class: temperature,
   state_class: measurement, category: primary, rare: true}
humidity:
  {title: Humidity, unit: "%", device_class: humidity,
   state_class: measurement, category: primary, rare: true}
occupancy: {title: Occupancy, device_class: occupancy, category: primary, rare: true}
lamp: {title: Lamp, icon: "mdi:lightbulb", category: diagnostic, rare: true}
input_resolution: {title: Input resolution, icon: "mdi:monitor", category: diagnostic, rare: true}
fan_state: {title: Fan state, icon: "mdi:fan", category: diagnostic, rare: true}
fan_state_2: {title: Fan 2 state, icon: "mdi:fan", category: diagnostic, rare: true}
fan_state_3: {title: Fan 3 state, icon: "mdi:fan", category: diagnostic, rare: true}
power_state: {title: Power state, icon: "mdi:power-settings", category: diagnostic}
signal_state: {title: Signal state, icon: "mdi:video-input-component", category: diagnostic,
  void_when_off: true}
tilt: {title: Tilt, icon: "mdi:screen-rotation", category: diagnostic, rare: true}
# Any binary sensor named *_fault is a diagnostic problem sensor without an entry here.
fault: {title: Fault, device_class: problem, category: primary}
fault_code: {title: Fault cause, icon: "mdi:alert", category: diagnostic}
fan_fault: {title: Fan fault, icon: "mdi:fan-alert"}
power_supply_fault: {title: Power supply fault, icon: "mdi:flash-alert"}
backlight_fault: {title: Backlight fault, icon: "mdi:lightbulb-alert"}
cover_fault: {title: Cover fault, icon: "mdi:alert"}
filter_fault: {title: Filter fault, icon: "mdi:air-filter"}
other_fault: {title: Other fault, icon: "mdi:alert"}
lamp_fault: {title: Lamp fault, icon: "mdi:lightbulb-alert"}
temperature_fault: {title: Temperature fault, icon: "mdi:thermometer-alert"}
light_sensor_fault: {title: Light sensor fault, icon: "mdi:brightness-auto", rare: true}
screen_fault: {title: Screen fault, icon: "mdi:alert", rare: true}
temperature_sensor_fault: {title: Temperature sensor fault, icon: "mdi:alert", rare: true}

section picture:
picture_mode: {title: Picture mode, icon: "mdi:image", category: config,
  invalidates: &picture [picture_mode, backlight, brightness, contrast, saturation, sharpness, hue,
    tint, black_level, gamma, color_temperature*, "*_gain", "*_offset", "dynamic_*",
    noise_reduction, low_blue, eye_care]}
contrast: {title: Contrast, icon: "mdi:contrast-circle", category: config}
saturation: {title: Saturation, icon: "mdi:invert-colors", category: config}
sharpness: {title: Sharpness, icon: "mdi:image-filter-center-focus", category: config}
color_temperature: {title: Color temperature, icon: "mdi:palette", category: config,
  invalidates: ["*_gain", "*_offset", color_temperature*]}
aspect_ratio: {title: Aspect ratio, icon: "mdi:aspect-ratio", category: config}
light_mode: {title: Light mode, icon: "mdi:lightbulb", category: config}
light_output: {title: Light output, icon: "mdi:lightbulb", category: config}
brightness_up:
  {title: Brightness up, icon: "mdi:plus", category: config, rare: true, invalidates: [brightness],
   barrier: false}
brightness_down:
  {title: Brightness down, icon: "mdi:minus", category: config, rare: true, invalidates: [brightness],
   barrier: false}
contrast_up:
  {title: Contrast up, icon: "mdi:plus", category: config, rare: true, invalidates: [contrast],
   barrier: false}
contrast_down:
  {title: Contrast down, icon: "mdi:minus", category: config, rare: true, invalidates: [contrast],
   barrier: false}
sharpness_up:
  {title: Sharpness up, icon: "mdi:plus", category: config, rare: true, invalidates: [sharpness],
   barrier: false}
sharpness_down:
  {title: Sharpness down, icon: "mdi:minus", category: config, rare: true, invalidates: [sharpness],
   barrier: false}
auto_brightness: {title: Auto brightness, icon: "mdi:brightness-auto", category: config}
hue: {title: Hue, icon: "mdi:palette-swatch", category: config, rare: true}
black_level: {title: Black level, icon: "mdi:brightness-4", category: config, rare: true}
color_preset: {title: Color preset, icon: "mdi:palette", category: config, rare: true}
gamma: {title: Gamma, icon: "mdi:gamma", category: config, rare: true}
red_gain: {title: Red gain, icon: "mdi:alpha-r-circle", category: config, rare: true}
green_gain: {title: Green gain, icon: "mdi:alpha-g-circle", category: config, rare: true}
blue_gain: {title: Blue gain, icon: "mdi:alpha-b-circle", category: config, rare: true}
ambient_max: {title: Ambient light maximum, icon: "mdi:brightness-7", category: config, rare: true}
ambient_min: {title: Ambient light minimum, icon: "mdi:brightness-5", category: config, rare: true}
dynamic_contrast: {title: Dynamic contrast, icon: "mdi:contrast-box", category: config, rare: true}
dynamic_luminance:
  {title: Dynamic luminance, icon: "mdi:brightness-6", category: config, rare: true}
super_resolution: {title: Super resolution, icon: "mdi:image-plus", category: config, rare: true}
noise_reduction: {title: Noise reduction, icon: "mdi:blur", category: config, rare: true}
overdrive: {title: Overdrive, icon: "mdi:speedometer", category: config, rare: true}
low_blue: {title: Low blue light, icon: "mdi:eye-outline", category: config, rare: true}
eye_care: {title: Eye care, icon: "mdi:eye-check-outline", category: config, rare: true}
auto_adjust: {title: Auto adjust, icon: "mdi:auto-fix", category: config, rare: true}
auto_color: {title: Auto color, icon: "mdi:auto-fix", category: config, rare: true}
pc_contrast: {title: PC contrast, icon: "mdi:contrast-circle", category: config, rare: true}
pc_brightness: {title: PC brightness, icon: "mdi:brightness-6", category: config, rare: true}
color_tone: {title: Color tone, icon: "mdi:palette", category: config, rare: true}
screen_mode: {title: Screen mode, icon: "mdi:aspect-ratio", category: config, rare: true}
film_mode: {title: Film mode, icon: "mdi:filmstrip", category: config, rare: true}
inverse: {title: Inverse colors, icon: "mdi:invert-colors", category: config, rare: true}
backlight_day: {title: Backlight by day, icon: "mdi:brightness-7", category: config, rare: true}
backlight_day_time:
  {title: Backlight day start, icon: "mdi:clock-start", category: config, rare: true}
backlight_night:
  {title: Backlight by night, icon: "mdi:brightness-4", category: config, rare: true}
backlight_night_time:
  {title: Backlight night start, icon: "mdi:clock-end", category: config, rare: true}
move_left: {title: Move left, icon: "mdi:arrow-left", category: config, rare: true}
move_right: {title: Move right, icon: "mdi:arrow-right", category: config, rare: true}
move_up: {title: Move up, icon: "mdi:arrow-up", category: config, rare: true}
move_down: {title: Move down, icon: "mdi:arrow-down", category: config, rare: true}
source_orientation:
  {title: Source orientation, icon: "mdi:screen-rotation", category: config, rare: true}
rotated_aspect_ratio:
  {title: Rotated aspect ratio, icon: "mdi:aspect-ratio", category: config, rare: true}
auto_rotate: {title: Auto rotate, icon: "mdi:screen-rotation", category: config, rare: true}
image_rotation: {title: Image rotation, icon: "mdi:screen-rotation", category: config, rare: true}
window_rotation_1:
  {title: Window 1 rotation, icon: "mdi:screen-rotation", category: config, rare: true}
window_rotation_2:
  {title: Window 2 rotation, icon: "mdi:screen-rotation", category: config, rare: true}
window_rotation_3:
  {title: Window 3 rotation, icon: "mdi:screen-rotation", category: config, rare: true}
window_rotation_4:
  {title: Window 4 rotation, icon: "mdi:screen-rotation", category: config, rare: true}
stretch: {title: Stretch, icon: "mdi:arrow-expand-horizontal", category: config, rare: true}
stretch_size:
  {title: Stretch size, icon: "mdi:arrow-expand-horizontal", category: config, rare: true}
android_4k: {title: Android in 4K, icon: "mdi:video-4k-box", category: config, rare: true}
apply_to_all_inputs:
  {title: Apply picture to all inputs, icon: "mdi:content-copy", category: config, rare: true}
aspect_ratio_4_3:
  {title: "Aspect ratio of 4:3 pictures", icon: "mdi:aspect-ratio", category: config, rare: true}
auto_wide: {title: Auto wide, icon: "mdi:aspect-ratio", category: config, rare: true}
captions: {title: Captions, icon: "mdi:closed-caption", category: config, rare: true}
backlight_schedule: {title: Backlight schedule, icon: "mdi:tune", category: config, rare: true}
blue_offset: {title: Blue offset, icon: "mdi:palette", category: config, rare: true}
color_calibration: {title: Color calibration, icon: "mdi:palette", category: config, rare: true}
color_temperature_kelvin:
  {title: User color temperature, icon: "mdi:palette", category: config, rare: true}
color_warmth: {title: Color warmth, icon: "mdi:palette", category: config, rare: true}
green_offset: {title: Green offset, icon: "mdi:palette", category: config, rare: true}
horizontal_position: {title: Horizontal position, icon: "mdi:tune", category: config, rare: true}
local_dimming: {title: Local dimming, icon: "mdi:tune", category: config, rare: true}
motion_smoothing: {title: Motion smoothing, icon: "mdi:tune", category: config, rare: true}
red_offset: {title: Red offset, icon: "mdi:palette", category: config, rare: true}
scan_conversion: {title: Scan conversion, icon: "mdi:tune", category: config, rare: true}
scan_mode: {title: Scan mode, icon: "mdi:tune", category: config, rare: true}
test_pattern: {title: Test pattern, icon: "mdi:tune", category: config, rare: true}
vertical_position: {title: Vertical position, icon: "mdi:tune", category: config, rare: true}
vga_clock: {title: VGA clock, icon: "mdi:tune", category: config, rare: true}
vga_phase: {title: VGA phase, icon: "mdi:tune", category: config, rare: true}

section panel_care:
pixel_shift: {title: Pixel shift, icon: "mdi:arrow-all", category: config, rare: true}
pixel_shift_interval:
  {title: Pixel shift interval, icon: "mdi:arrow-all", category: config, rare: true}
anti_burn_in: {title: Anti burn-in, icon: "mdi:monitor-shimmer", category: config, rare: true}
anti_burn_in_interval:
  {title: Anti burn-in interval, icon: "mdi:monitor-shimmer", category: config, rare: true}
fan_speed:
  {title: Fan speed, unit: rpm, icon: "mdi:fan", state_class: measurement, category: diagnostic,
   rare: true}
fan_temperature: {title: Fan temperature, unit: °C, icon: "mdi:fan", category: config, rare: true}
fan_hysteresis: {title: Fan hysteresis, unit: °C, icon: "mdi:fan", category: config, rare: true}
shutdown_temperature:
  {title: Shutdown temperature, unit: °C, icon: "mdi:thermometer-alert",
   category: config, rare: true}
pixel_shift_dots:
  {title: Pixel shift dots, icon: "mdi:arrow-left-right", category: config, rare: true}
pixel_shift_lines:
  {title: Pixel shift lines, icon: "mdi:arrow-up-down", category: config, rare: true}
fan_level: {title: Fan level, icon: "mdi:fan", category: config, rare: true}
screen_check: {title: Screen check, icon: "mdi:tune", category: config, rare: true}
fan_mode: {title: Fan mode, icon: "mdi:fan", category: diagnostic}

section sound:
sound_mode: {title: Sound mode, icon: "mdi:surround-sound", category: config,
  invalidates: [treble, bass, balance, equalizer_*]}
surround: {title: Surround sound, icon: "mdi:surround-sound", category: config, rare: true}
treble: {title: Treble, icon: "mdi:music-clef-treble", category: config}
bass: {title: Bass, icon: "mdi:music-clef-bass", category: config}
balance: {title: Balance, icon: "mdi:pan-horizontal", category: config}
audio_out_volume: {title: Audio out volume, icon: "mdi:speaker", category: config}
volume_limits: {title: Volume limits, icon: "mdi:volume-equal", category: config, rare: true}
equalizer_120hz: {title: Equalizer 120 Hz, icon: "mdi:equalizer", category: config, rare: true}
equalizer_500hz: {title: Equalizer 500 Hz, icon: "mdi:equalizer", category: config, rare: true}
equalizer_1500hz: {title: Equalizer 1.5 kHz, icon: "mdi:equalizer", category: config, rare: true}
equalizer_5khz: {title: Equalizer 5 kHz, icon: "mdi:equalizer", category: config, rare: true}
equalizer_10khz: {title: Equalizer 10 kHz, icon: "mdi:equalizer", category: config, rare: true}
speaker: {title: Speaker, icon: "mdi:speaker", category: config, rare: true}
auto_volume: {title: Auto volume, icon: "mdi:volume-equal", category: config, rare: true}
equalizer_100hz: {title: Equalizer 100 Hz, icon: "mdi:equalizer", category: config, rare: true}
equalizer_300hz: {title: Equalizer 300 Hz, icon: "mdi:equalizer", category: config, rare: true}
equalizer_1khz: {title: Equalizer 1 kHz, icon: "mdi:equalizer", category: config, rare: true}
equalizer_3khz: {title: Equalizer 3 kHz, icon: "mdi:equalizer", category: config, rare: true}
audio_input: {title: Audio input, icon: "mdi:speaker", category: config, rare: true}
audio_out: {title: Audio out, icon: "mdi:speaker", category: config, rare: true}
audio_out_limits: {title: Audio out limits, icon: "mdi:speaker", category: config, rare: true}
audio_sync: {title: Audio sync, icon: "mdi:speaker", category: config, rare: true}
microphone_up: {title: Microphone up, icon: "mdi:microphone-plus", category: primary, rare: true}
microphone_down:
  {title: Microphone down, icon: "mdi:microphone-minus", category: primary, rare: true}

section power:
power_on_behavior: {title: Power-on behavior, icon: "mdi:power-plug", category: config}
power_save: {title: Power save, icon: "mdi:leaf", category: config, rare: true}
power_save_level: {title: Power save level, icon: "mdi:leaf", category: config, rare: true}
power_on_delay:
  {title: Power-on delay, icon: "mdi:timer-sand", category: config, rare: true, per_unit: true}
power_led: {title: Power light, icon: "mdi:led-on", category: config, rare: true}
sleep_timer: {title: Sleep timer, icon: "mdi:sleep", category: config, rare: true}
standby: {title: Standby, icon: "mdi:power-sleep", category: config, rare: true,
  power_effect: "off"}
deep_sleep: {title: Deep sleep, icon: "mdi:sleep", category: config, rare: true}
shutdown: {title: Shut down, icon: "mdi:power-off", category: config, rare: true}
reboot: {title: Restart, device_class: restart, category: config, rare: true,
  power_effect: restart}
network_standby: {title: Network standby, icon: "mdi:lan-pending", category: config, rare: true}
signal_standby: {title: Signal standby, icon: "mdi:power-sleep", category: config, rare: true}
auto_power_off:
  {title: Auto power off, icon: "mdi:timer-off-outline", category: config, rare: true}
no_signal_power_off:
  {title: Power off without signal, icon: "mdi:timer-off-outline", category: config, rare: true}
power_button: {title: Power button, icon: "mdi:power", category: config, rare: true}
serial_standby: {title: RS-232 in standby, icon: "mdi:serial-port", category: config}
standby_control: {title: Control in standby, icon: "mdi:serial-port", category: config}
auto_restart: {title: Auto restart, icon: "mdi:power-settings", category: config, rare: true}
auto_restart_time:
  {title: Auto restart time, icon: "mdi:clock-outline", category: config, rare: true}
ops_power: {title: OPS power, icon: "mdi:power-settings", category: config, rare: true}
presence_timeout: {title: Presence timeout, icon: "mdi:clock-outline", category: config, rare: true}
signal_wake: {title: Wake on signal, icon: "mdi:power-settings", category: config, rare: true}
standby_mode: {title: Standby mode, icon: "mdi:power-settings", category: config, rare: true}

section menu:
remote_lock: {title: Remote lock, icon: "mdi:remote-off", category: config}
keypad_lock: {title: Keypad lock, icon: "mdi:lock", category: config}
remote_enabled: {title: Remote, icon: "mdi:remote", category: config}
keypad_enabled: {title: Keypad, icon: "mdi:gesture-tap-button", category: config}
power_lock: {title: Power lock, icon: "mdi:lock", category: config, rare: true}
menu_lock: {title: Menu lock, icon: "mdi:lock", category: config, rare: true}
touch: {title: Touch, icon: "mdi:gesture-tap", category: config}
remote_and_keypad_enabled:
  {title: Remote and keypad, icon: "mdi:remote", category: config, rare: true}
power_key_while_locked:
  {title: Power key while locked, icon: "mdi:lock-open-variant", category: config, rare: true}
language: {title: Menu language, icon: "mdi:translate", category: config, rare: true}
safety_lock: {title: Safety lock, icon: "mdi:lock", category: config, rare: true}
osd: {title: On-screen messages, icon: "mdi:message-outline", category: config, rare: true}
osd_source: {title: Source message, icon: "mdi:message-outline", category: diagnostic, rare: true}
osd_not_optimum:
  {title: Wrong resolution message, icon: "mdi:message-outline", category: diagnostic, rare: true}
osd_no_signal:
  {title: No signal message, icon: "mdi:message-outline", category: diagnostic, rare: true}
osd_mdc:
  {title: Remote control message, icon: "mdi:message-outline", category: diagnostic, rare: true}
osd_schedule:
  {title: Schedule message, icon: "mdi:message-outline", category: diagnostic, rare: true}
show_id: {title: Show ID, icon: "mdi:identifier", category: config, rare: true}
admin_menu: {title: Open admin menu, icon: "mdi:menu", category: config, rare: true}
screenshot: {title: Mail a screenshot, icon: "mdi:monitor-screenshot", category: config, rare: true}
menu_close: {title: Close menu, icon: "mdi:close-box-outline", category: config, rare: true}
menu_orientation:
  {title: Menu orientation, icon: "mdi:screen-rotation", category: config, rare: true}
menu_size: {title: Menu size, icon: "mdi:resize", category: config, rare: true}
boot_logo: {title: Boot logo, icon: "mdi:tune", category: config, rare: true}
dashboard_lock: {title: Dashboard lock, icon: "mdi:lock", category: config, rare: true}
info_timeout: {title: Info timeout, icon: "mdi:clock-outline", category: config, rare: true}
menu_rotation: {title: Menu rotation, icon: "mdi:screen-rotation", category: config, rare: true}
navigation_bar: {title: Navigation bar, icon: "mdi:tune", category: config, rare: true}
screen_share_lock: {title: Screen share lock, icon: "mdi:lock", category: config, rare: true}
usb_lock: {title: USB lock, icon: "mdi:lock", category: config, rare: true}
wifi_lock: {title: Wi-Fi lock, icon: "mdi:lock", category: config, rare: true}

section connectors:
auto_signal_detection:
  {title: Auto signal detection, icon: "mdi:magnify-scan", category: config, rare: true}
displayport_version:
  {title: DisplayPort version, icon: "mdi:cable-data", category: config, rare: true}
displayport_speed: {title: DisplayPort speed, icon: "mdi:cable-data", category: config, rare: true}
edid: {title: EDID version, icon: "mdi:hdmi-port", category: config, rare: true}
hdmi_out: {title: HDMI out, icon: "mdi:hdmi-port", category: config, rare: true}
cec: {title: HDMI-CEC, icon: "mdi:hdmi-port", category: config, rare: true}
failover_recovery:
  {title: Failover recovery, icon: "mdi:backup-restore", category: config, rare: true}
failover_primary:
  {title: Failover primary, icon: "mdi:video-input-hdmi", category: config, rare: true}
failover_secondary:
  {title: Failover secondary, icon: "mdi:video-input-hdmi", category: config, rare: true}
failover_third: {title: Failover third, icon: "mdi:video-input-hdmi", category: config, rare: true}
failover_fourth:
  {title: Failover fourth, icon: "mdi:video-input-hdmi", category: config, rare: true}
play_via: {title: Play via, icon: "mdi:play-network", category: config, rare: true}
magicinfo_channel:
  {title: MagicInfo channel, icon: "mdi:play-network", category: config, rare: true}
magicinfo_orientation:
  {title: MagicInfo orientation, icon: "mdi:screen-rotation", category: config, rare: true}
deep_color_hdmi_1:
  {title: Deep color on HDMI 1, icon: "mdi:hdmi-port", category: config, rare: true}
deep_color_hdmi_2:
  {title: Deep color on HDMI 2, icon: "mdi:hdmi-port", category: config, rare: true}
deep_color_hdmi_3:
  {title: Deep color on HDMI 3, icon: "mdi:hdmi-port", category: config, rare: true}
displayport_chain: {title: DisplayPort chain, icon: "mdi:cable-data", category: config, rare: true}
boot_input: {title: Boot input, icon: "mdi:tune", category: config, rare: true}
boot_playlist: {title: Boot playlist, icon: "mdi:tune", category: config, rare: true}
channel: {title: Channel, icon: "mdi:tune", category: config, rare: true}
hdmi_it_content: {title: HDMI IT content, icon: "mdi:hdmi-port", category: config, rare: true}
hdmi_range: {title: HDMI range, icon: "mdi:hdmi-port", category: config, rare: true}
no_signal_image: {title: No signal image, icon: "mdi:tune", category: config, rare: true}

section pip:
pip_mode:
  {title: PIP mode, icon: "mdi:picture-in-picture-top-right", category: config, rare: true}
pip_position:
  {title: PIP position, icon: "mdi:picture-in-picture-bottom-right", category: config, rare: true}
pip_size: {title: PIP size, icon: "mdi:resize", category: config, rare: true}
pip_input_2: {title: PIP input 2, icon: "mdi:video-input-hdmi", category: config, rare: true}
pip_input_3: {title: PIP input 3, icon: "mdi:video-input-hdmi", category: config, rare: true}
pip_input_4: {title: PIP input 4, icon: "mdi:video-input-hdmi", category: config, rare: true}
pip_sound: {title: PIP sound, icon: "mdi:volume-high", category: config, rare: true}
pip_swap: {title: PIP swap, icon: "mdi:swap-horizontal", category: config, rare: true}
pip_orientation:
  {title: PIP orientation, icon: "mdi:screen-rotation", category: config, rare: true}

section video_wall:
video_wall: {title: Video wall, icon: "mdi:view-grid", category: config, rare: true}
video_wall_bezel:
  {title: Video wall bezel compensation, icon: "mdi:border-inside", category: config, rare: true}
video_wall_position:
  {title: Video wall position, icon: "mdi:view-grid", category: config, rare: true, per_unit: true}
video_wall_columns:
  {title: Video wall columns, icon: "mdi:view-column", category: config, rare: true}
video_wall_rows: {title: Video wall rows, icon: "mdi:table-row", category: config, rare: true}
video_wall_edge_horizontal:
  {title: Video wall horizontal edge, icon: "mdi:border-horizontal", category: config, rare: true}
video_wall_edge_vertical:
  {title: Video wall vertical edge, icon: "mdi:border-vertical", category: config, rare: true}
video_wall_bezel_size:
  {title: Video wall bezel size, icon: "mdi:view-grid", category: config, rare: true}
video_wall_layout: {title: Video wall layout, icon: "mdi:view-grid", category: config, rare: true}

section clock:
clock: {title: Clock, icon: "mdi:calendar-clock", category: config, rare: true}
clock_time: {title: Clock, icon: "mdi:clock-outline", category: config, rare: true}
clock_sync: {title: Sync clock, icon: "mdi:clock-check-outline", category: config, rare: true}
on_timer: {title: On timer, icon: "mdi:timer-play-outline", category: config, rare: true}
off_timer: {title: Off timer, icon: "mdi:timer-stop-outline", category: config, rare: true}
on_time: {title: On time, icon: "mdi:clock-start", category: config, rare: true}
off_time: {title: Off time, icon: "mdi:clock-end", category: config, rare: true}
network_time: {title: Network time, icon: "mdi:clock-outline", category: config, rare: true}
time_zone: {title: Time zone, icon: "mdi:clock-outline", category: config, rare: true}

section schedules:
schedule_N_enabled: {title: Schedule N, icon: "mdi:calendar-check", category: config, rare: true}
schedule_N_start: {title: Schedule N start, icon: "mdi:clock-start", category: config, rare: true}
schedule_N_end: {title: Schedule N end, icon: "mdi:clock-end", category: config, rare: true}
schedule_N_start_enabled:
  {title: Schedule N start enabled, icon: "mdi:clock-start", category: config, rare: true}
schedule_N_end_enabled:
  {title: Schedule N end enabled, icon: "mdi:clock-end", category: config, rare: true}
schedule_N_input:
  {title: Schedule N input, icon: "mdi:video-input-hdmi", category: config, rare: true}
schedule_N_days: {title: Schedule N days, icon: "mdi:calendar-week", category: config, rare: true}
schedule_N_weekly:
  {title: Schedule N weekly, icon: "mdi:calendar-sync", category: config, rare: true}
schedule_N_tag: {title: Schedule N tag, icon: "mdi:tag-outline", category: config, rare: true}
schedule_N_repeat:
  {title: Schedule N repeat, icon: "mdi:calendar-sync", category: config, rare: true}
schedule_N_end_repeat:
  {title: Schedule N end repeat, icon: "mdi:calendar-sync", category: config, rare: true}
schedule_N_end_days:
  {title: Schedule N end days, icon: "mdi:calendar-week", category: config, rare: true}
schedule_N_volume:
  {title: Schedule N volume, icon: "mdi:volume-high", category: config, rare: true}
schedule_N_brightness:
  {title: Schedule N brightness, icon: "mdi:brightness-6", category: config, rare: true}
schedule_N_holiday:
  {title: Schedule N holiday, icon: "mdi:calendar-remove", category: config, rare: true}

section other:
led_blue: {title: LED blue, icon: "mdi:led-on", category: config, rare: true}
led_green: {title: LED green, icon: "mdi:led-on", category: config, rare: true}
led_red: {title: LED red, icon: "mdi:led-on", category: config, rare: true}
led_strip: {title: LED strip, icon: "mdi:led-on", category: config, rare: true}
restart_custom_app:
  {title: Restart custom app, icon: "mdi:power-settings", category: config, rare: true}
teamviewer: {title: TeamViewer, icon: "mdi:tune", category: config, rare: true}

section resets:
# This holds what the other resets, and any that a profile adds, leave unsaid.
"*_reset": {reset: true, invalidates: ["*"]}
picture_reset: {title: Reset picture, icon: "mdi:restore", category: config, rare: true,
  invalidates: *picture}
sound_reset: {title: Reset sound, icon: "mdi:restore", category: config, rare: true,
  invalidates: [sound_mode, treble, bass, balance, equalizer_*, "*volume*", mute]}
screen_reset: {title: Reset screen, icon: "mdi:restore", category: config, rare: true}
factory_reset: {title: Factory reset, icon: "mdi:restore-alert", category: config, rare: true}

section about:
model: {title: Model, icon: "mdi:television", category: diagnostic}
firmware: {title: Firmware, icon: "mdi:chip", category: diagnostic}
serial_number: {title: Serial number, icon: "mdi:barcode", category: diagnostic}
manufacturer: {title: Manufacturer, icon: "mdi:factory", category: diagnostic, rare: true}
lan_firmware: {title: LAN firmware, icon: "mdi:chip", category: diagnostic, rare: true}
hdmi_switch_firmware:
  {title: HDMI switch firmware, icon: "mdi:chip", category: diagnostic, rare: true}
hdmi_switch_firmware_2:
  {title: HDMI switch 2 firmware, icon: "mdi:chip", category: diagnostic, rare: true}
device_name:
  {title: Device name, icon: "mdi:label", category: diagnostic, rare: true, per_unit: true}
device_info: {title: Device info, icon: "mdi:information", category: diagnostic, rare: true}
native_resolution:
  {title: Native resolution, icon: "mdi:monitor", category: diagnostic, rare: true}
lamp_model: {title: Lamp model, icon: "mdi:lightbulb", category: diagnostic, rare: true}
filter_model: {title: Filter model, icon: "mdi:air-filter", category: diagnostic, rare: true}
build_date: {title: Build date, icon: "mdi:calendar", category: diagnostic, rare: true}
protocol_version:
  {title: Protocol version, icon: "mdi:serial-port", category: diagnostic, rare: true}
platform: {title: Platform, icon: "mdi:developer-board", category: diagnostic, rare: true}
platform_version:
  {title: Platform version, icon: "mdi:developer-board", category: diagnostic, rare: true}
screen_size: {title: Screen size, unit: in, icon: "mdi:monitor", category: diagnostic, rare: true}
panel_type: {title: Panel type, icon: "mdi:monitor", category: diagnostic, rare: true}
control_link: {title: Control link, icon: "mdi:serial-port", category: diagnostic, rare: true}
android_firmware: {title: Android firmware, icon: "mdi:chip", category: diagnostic, rare: true}

section network:
wake_on_lan: {title: Wake-on-LAN, icon: "mdi:lan-pending", category: config, rare: true}
ip_mode:
  {title: IP mode, icon: "mdi:ip-network", category: diagnostic, rare: true, per_unit: true}
ip_address:
  {title: IP address, icon: "mdi:ip-network", category: diagnostic, rare: true, per_unit: true}
subnet_mask:
  {title: Subnet mask, icon: "mdi:ip-network", category: diagnostic, rare: true, per_unit: true}
default_gateway:
  {title: Default gateway, icon: "mdi:router-network", category: diagnostic, rare: true,
   per_unit: true}
dns_1:
  {title: DNS server 1, icon: "mdi:dns", category: diagnostic, rare: true, per_unit: true}
dns_2:
  {title: DNS server 2, icon: "mdi:dns", category: diagnostic, rare: true, per_unit: true}
mac_address: {title: MAC address, icon: "mdi:network-outline", category: diagnostic, rare: true}
ethernet_mac_address:
  {title: Ethernet MAC address, icon: "mdi:ethernet", category: diagnostic, rare: true}
broadcast_address:
  {title: Broadcast address, icon: "mdi:ip-network", category: diagnostic, rare: true,
   per_unit: true}
wake_on_wlan: {title: Wake-on-WLAN, icon: "mdi:power-settings", category: config, rare: true}
