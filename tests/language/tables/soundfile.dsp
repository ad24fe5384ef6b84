process = 0, _ : soundfile("sound[url:{'a.wav';'b.wav'}]", 2);
// expect 1 inputs
// ui: vgroup "soundfile"
// ui:   soundfile "sound" {'a.wav';'b.wav'} /soundfile/sound
