/** The east longitude and the latitude, in degrees, that the toolbox assumes when it is given no site. */
export const GREEN_BANK = [-79.839833, 38.433119] as const;
