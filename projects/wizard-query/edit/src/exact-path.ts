import { toJsonPath, toPath, ɵMAX_LEVELS, type Location } from 'wizard-query/core';

/** A path from which `toLocation` gives back exactly this location, however deep it is. */
export function exactPath(location: Readonly<Location>): string {
  return location.length > ɵMAX_LEVELS ? toJsonPath(location) : toPath(location);
}
