process = 0, _ <: soundfile("list[url:{'a.wav'; 'b c.wav'}]", 2), soundfile("one[url:a.wav]", 1),
    soundfile("a.wav", 1);
// ui: vgroup "soundfile"
// ui:   soundfile "a.wav" {'a.wav'} /soundfile/a.wav
// ui:   soundfile "list" {'a.wav';'b c.wav'} /soundfile/list
// ui:   soundfile "one" {'a.wav'} /soundfile/one
