export { TrendsScreen as default } from '@/components/trends/trends-screen';
