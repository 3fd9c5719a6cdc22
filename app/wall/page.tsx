export { WallScreen as default } from '@/components/wall/wall-screen';
