declare name "A [b] c";
process = hgroup(" [k:v]", hslider("a	b", 1 / 3, 0, 123456789, 1e-9));
// ui: hgroup "A [b] c" [k:v]
// ui:   hslider "a b" 0.333333 0 1.23457e+08 1e-09 /A__b__c/a_b a_b
