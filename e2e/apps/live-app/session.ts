import { Injectable, signal } from '@angular/core';

export const userInCookie = () => /user=(\w+)/.exec(document.cookie)?.[1] ?? null;

@Injectable({ providedIn: 'root' })
export class Session {
  readonly user = signal(userInCookie());

  signIn(user: string) {
    document.cookie = `user=${user}`;
    this.user.set(user);
  }
}
