type Same<A, B> = 0 extends 1 & A ? false : [A, B] extends [B, A] ? true : false;
export declare function typeOf<Actual>(value: Actual): {
  is<Expected>(proof: Same<Actual, Expected>): void;
};
