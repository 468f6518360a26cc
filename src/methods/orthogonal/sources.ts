// Papers that more than one method comes from.
export const POMPILI =
  "Pompili, Gillis, Absil and Glineur, Two algorithms for orthogonal nonnegative matrix factorization with application to clustering, 2014";
export const ASTERIS = "Asteris, Papailiopoulos and Dimakis, Orthogonal NMF through subspace exploration, 2015";
