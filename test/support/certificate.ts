import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { tempDir } from './services';

/** The files of a new certificate for 127.0.0.1, which is its own authority. */
export function selfSigned() {
  const dir = tempDir();
  const [cert, key] = [join(dir, 'cert.pem'), join(dir, 'key.pem')];
  const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-out', cert, '-keyout', key], { stdio: 'ignore' });
  return { cert, key };
}
