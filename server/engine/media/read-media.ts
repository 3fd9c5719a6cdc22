export { readMedia } from './read/read-media';
