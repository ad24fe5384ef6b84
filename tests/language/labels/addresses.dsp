process = hgroup("a b", button("c#d*e,f?g(h){i}"), button("x-y.z+1"), button("Hz (é)"));
// ui: hgroup "a b"
// ui:   button "Hz (é)" /a_b/Hz__é_ Hz
// ui:   button "c#d*e,f?g(h){i}" /a_b/c_d_e_f_g_h__i_ c_d_e_f_g_h_i
// ui:   button "x-y.z+1" /a_b/x-y.z+1 x_y_z_1
